#pragma once

// The HLLC approximate Riemann solver: Kim et al. (2014), eqs. 7 to 10 and table 1.

#include "engine/solver/scheme/riemann.hpp"

namespace tocsin::TOCSIN_ISA {

TOCSIN_INLINE Flux hllc(const Side& left, const Side& right) {
  const auto& [hl, cl, ul, vl] = left;
  const auto& [hr, cr, ur, vr] = right;

  // The middle state if both waves are rarefactions; beside a dry bed, the front runs at u ± 2c.
  const Real u_star = 0.5F * (ul + ur) + (cl - cr);
  const Real c_star = 0.5F * (cl + cr) + 0.25F * (ul - ur);
  const Real slowest = hl == 0 ? ur - 2 * cr : hr == 0 ? ul - cl : min(ul - cl, u_star - c_star);
  const Real fastest = hr == 0 ? ul + 2 * cl : hl == 0 ? ur + cr : max(ur + cr, u_star + c_star);

  // With the speeds clipped at zero, one formula covers the supercritical cases too.
  const Real sl = min(slowest, 0.0F);
  const Real sr = max(fastest, 0.0F);
  const Real per_span = 1 / max(sr - sl, kTiny);

  const Real ql = hl * ul;
  const Real qr = hr * ur;
  const Real momentum_jump = qr * ur - ql * ul + pressure_jump(left, right);
  return {(sr * ql - sl * qr + sl * sr * (hr - hl)) * per_span,
          ql * ul + sl * (sr * (qr - ql) - momentum_jump) * per_span, max(sr, -sl)};
}

}  // namespace tocsin::TOCSIN_ISA

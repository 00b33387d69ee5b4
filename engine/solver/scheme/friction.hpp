#pragma once

// Manning friction: du/dt = -drag |u| u, with drag = g n² / h^(4/3) (Kim et al., eq. 20).

#include "engine/solver/scheme/constants.hpp"
#include "engine/solver/scheme/pack.hpp"

namespace tocsin::TOCSIN_ISA {

/// x^(-1/3) to 2 parts in 10⁵: a third of the float's exponent, negated, then two Newton steps.
TOCSIN_INLINE Real inverse_cube_root(Real x) {
  const Word third = to_word(to_real(bit_cast<Word>(x)) * (1.0F / 3));
  Real y = bit_cast<Real>(0x54a21d2aU - third);
  const Real x_third = x * (1.0F / 3);
  y *= 4.0F / 3 - (x_third * y) * (y * y);
  y *= 4.0F / 3 - (x_third * y) * (y * y);
  return y;
}

TOCSIN_INLINE Real manning_drag(float g_n_squared, Real depth) {
  const Real y = inverse_cube_root(max(depth, kDryDepth));
  return g_n_squared * (y * y) * (y * y);
}

/// The share of `speed` left after `dt`, by the backward Euler step solved exactly. It lies in
/// (0, 1], so friction never reverses the flow, and steady flow does not depend on the step.
TOCSIN_INLINE Real left_by_friction(Real drag, Real speed, float dt) {
  return 2 / (1 + sqrt(1 + 4 * dt * drag * speed));
}

}  // namespace tocsin::TOCSIN_ISA

#pragma once

// The three things that can be done to a pack. Packs inside the mesh get a copy of each with the
// boundary code left out.

#include "engine/solver/scheme/corrector.hpp"
#include "engine/solver/scheme/predictor.hpp"

namespace tocsin::TOCSIN_ISA {

template <int Sides>
struct Kernels {
  static constexpr int lanes = kLanes;  // NOLINT(readability-identifier-naming): as in KernelTable

  static TOCSIN_KERNEL float stable_step_s(const Fields& fields, int index) {
    const Pack<Sides> pack(fields, index);
    return TOCSIN_ISA::stable_step_s(pack.cells.first_boundary < 0
                                         ? survey<Sides, false>(fields, pack)
                                         : survey<Sides, true>(fields, pack));
  }

  static TOCSIN_KERNEL int begin_step(const Fields& fields, const Moment& moment, int index) {
    const Pack<Sides> pack(fields, index);
    return pack.cells.first_boundary < 0 ? predict<Sides, false>(fields, pack, moment)
                                         : predict<Sides, true>(fields, pack, moment);
  }

  static TOCSIN_KERNEL FaceBits end_step(const Fields& fields, const Moment& moment, int index) {
    const Pack<Sides> pack(fields, index);
    return pack.cells.first_boundary < 0 ? correct<Sides, false>(fields, pack, moment)
                                         : correct<Sides, true>(fields, pack, moment);
  }
};

}  // namespace tocsin::TOCSIN_ISA

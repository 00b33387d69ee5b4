#pragma once

#include <arm_neon.h>

#include "engine/solver/layout/fields.hpp"

namespace tocsin::neon {

inline constexpr const char* kIsaName = "NEON";
inline constexpr int kLanes = 4;
using Real = float32x4_t;
using Mask = decltype(Real{} < Real{});

TOCSIN_INLINE Real min(Real a, Real b) { return vminq_f32(a, b); }
TOCSIN_INLINE Real max(Real a, Real b) { return vmaxq_f32(a, b); }
TOCSIN_INLINE Real sqrt(Real a) { return vsqrtq_f32(a); }
TOCSIN_INLINE unsigned bits(Mask mask) { return vaddvq_s32(mask & Mask{1, 2, 4, 8}); }
TOCSIN_INLINE Real zip_low(Real a, Real b) { return vzip1q_f32(a, b); }
TOCSIN_INLINE Real zip_high(Real a, Real b) { return vzip2q_f32(a, b); }

}  // namespace tocsin::neon

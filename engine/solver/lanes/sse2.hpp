#pragma once

#include <emmintrin.h>

#include "engine/solver/layout/fields.hpp"

namespace tocsin::sse2 {

inline constexpr const char* kIsaName = "SSE2";
inline constexpr int kLanes = 4;
using Real = __m128;
using Mask = decltype(Real{} < Real{});

TOCSIN_INLINE Real min(Real a, Real b) { return _mm_min_ps(a, b); }
TOCSIN_INLINE Real max(Real a, Real b) { return _mm_max_ps(a, b); }
TOCSIN_INLINE Real sqrt(Real a) { return _mm_sqrt_ps(a); }
TOCSIN_INLINE unsigned bits(Mask mask) { return _mm_movemask_ps(reinterpret_cast<Real>(mask)); }
TOCSIN_INLINE Real zip_low(Real a, Real b) { return _mm_unpacklo_ps(a, b); }
TOCSIN_INLINE Real zip_high(Real a, Real b) { return _mm_unpackhi_ps(a, b); }

}  // namespace tocsin::sse2

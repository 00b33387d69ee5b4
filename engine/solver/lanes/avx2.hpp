#pragma once

#include <immintrin.h>

#include "engine/solver/layout/fields.hpp"

namespace tocsin::avx2 {

inline constexpr const char* kIsaName = "AVX2";
inline constexpr int kLanes = 8;
using Real = __m256;
using Mask = decltype(Real{} < Real{});

TOCSIN_INLINE Real min(Real a, Real b) { return _mm256_min_ps(a, b); }
TOCSIN_INLINE Real max(Real a, Real b) { return _mm256_max_ps(a, b); }
TOCSIN_INLINE Real sqrt(Real a) { return _mm256_sqrt_ps(a); }
TOCSIN_INLINE unsigned bits(Mask mask) { return _mm256_movemask_ps(reinterpret_cast<Real>(mask)); }
TOCSIN_INLINE Real zip_low(Real a, Real b) { return _mm256_unpacklo_ps(a, b); }
TOCSIN_INLINE Real zip_high(Real a, Real b) { return _mm256_unpackhi_ps(a, b); }

TOCSIN_INLINE Real swap_halves(Real a) { return _mm256_permute2f128_ps(a, a, 1); }

TOCSIN_INLINE Real load_records(const WaterRecord* low, const WaterRecord* high) {
  return _mm256_loadu2_m128(&high->level, &low->level);
}

TOCSIN_INLINE void store_records(WaterRecord* low, WaterRecord* high, Real records) {
  _mm256_storeu2_m128(&high->level, &low->level, records);
}

}  // namespace tocsin::avx2

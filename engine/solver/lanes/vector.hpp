#pragma once

// What the vector instruction sets share, in the compiler's own vector arithmetic. Included by
// lanes.hpp after the few operations that need an instruction by name.

#include <cstdint>

#include "engine/solver/layout/fields.hpp"

namespace tocsin::TOCSIN_ISA {

using Wide = double __attribute__((vector_size(8 * kLanes)));
using Word = std::uint32_t __attribute__((vector_size(4 * kLanes)));

struct Water {
  Real level, depth, u, v;
};

template <class To, class From>
TOCSIN_INLINE To bit_cast(From from) {
  return reinterpret_cast<To>(from);
}

TOCSIN_INLINE Real all(float value) { return value - Real{}; }
TOCSIN_INLINE Real min(Real a, float b) { return min(a, all(b)); }
TOCSIN_INLINE Real max(Real a, float b) { return max(a, all(b)); }
TOCSIN_INLINE Real abs(Real a) { return bit_cast<Real>(bit_cast<Word>(a) & 0x7fffffffU); }
TOCSIN_INLINE float lane(Real a, int index) { return a[index]; }

TOCSIN_INLINE float greatest(Real a) {
#ifdef TOCSIN_LANES_AVX2
  a = max(a, swap_halves(a));
#endif
  a = max(zip_low(a, a), zip_high(a, a));
  return max(zip_low(a, a), zip_high(a, a))[0];
}

TOCSIN_INLINE Wide widen(Real a) { return __builtin_convertvector(a, Wide); }
TOCSIN_INLINE Real narrow(const Wide& a) { return __builtin_convertvector(a, Real); }
// By way of signed integers, which convert in one instruction.
TOCSIN_INLINE Real to_real(Word a) { return __builtin_convertvector(bit_cast<Mask>(a), Real); }
TOCSIN_INLINE Word to_word(Real a) { return bit_cast<Word>(__builtin_convertvector(a, Mask)); }

TOCSIN_INLINE Real load(const float* from) { return *reinterpret_cast<const Real*>(from); }
TOCSIN_INLINE Wide load(const double* from) { return *reinterpret_cast<const Wide*>(from); }
TOCSIN_INLINE Word load(const std::uint32_t* from) { return *reinterpret_cast<const Word*>(from); }
TOCSIN_INLINE void store(float* to, Real value) { *reinterpret_cast<Real*>(to) = value; }
TOCSIN_INLINE void store(double* to, const Wide& value) { *reinterpret_cast<Wide*>(to) = value; }

TOCSIN_INLINE Word gather(const Clock* clocks, const FaceId* faces, unsigned faces_per_clock) {
  Word gathered{};
  TOCSIN_UNROLL
  for (int i = 0; i < kLanes; ++i) gathered[i] = clocks[faces[i] / faces_per_clock];
  return gathered;
}

/// Turns four registers of whole records into one register for each quantity, and back.
TOCSIN_INLINE Water transpose(const Water& in) {
  const Real a = zip_low(in.level, in.u);
  const Real b = zip_low(in.depth, in.v);
  const Real c = zip_high(in.level, in.u);
  const Real d = zip_high(in.depth, in.v);
  return {zip_low(a, b), zip_high(a, b), zip_low(c, d), zip_high(c, d)};
}

/// A register of eight lanes takes records `i` and `i + 4`; one of four takes record `i`.
TOCSIN_INLINE Real load_row(const WaterRecord* const (&records)[kLanes], int i) {
#ifdef TOCSIN_LANES_AVX2
  return load_records(records[i], records[i + 4]);
#else
  return load(&records[i]->level);
#endif
}

TOCSIN_INLINE void store_row(WaterRecord* to, int stride, int i, Real row) {
#ifdef TOCSIN_LANES_AVX2
  store_records(to + i * stride, to + (i + 4) * stride, row);
#else
  store(&to[i * stride].level, row);
#endif
}

TOCSIN_INLINE Water load(const WaterRecord* const (&records)[kLanes]) {
  return transpose(
      {load_row(records, 0), load_row(records, 1), load_row(records, 2), load_row(records, 3)});
}

TOCSIN_INLINE Water load(const WaterRecord* from, int stride) {
  const WaterRecord* records[kLanes];
  TOCSIN_UNROLL
  for (int i = 0; i < kLanes; ++i) records[i] = from + i * stride;
  return load(records);
}

TOCSIN_INLINE Water gather(const WaterRecord* from, const FaceId* faces,
                           unsigned faces_per_record) {
  const WaterRecord* records[kLanes];
  TOCSIN_UNROLL
  for (int i = 0; i < kLanes; ++i) records[i] = from + faces[i] / faces_per_record;
  return load(records);
}

TOCSIN_INLINE void store(WaterRecord* to, int stride, const Water& water) {
  const Water rows = transpose(water);
  store_row(to, stride, 0, rows.level);
  store_row(to, stride, 1, rows.depth);
  store_row(to, stride, 2, rows.u);
  store_row(to, stride, 3, rows.v);
}

}  // namespace tocsin::TOCSIN_ISA

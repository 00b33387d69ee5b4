#pragma once

// One cell at a time: a GPU thread, or a processor with no vector unit that we know.

#include <cmath>
#include <cstdint>
#include <cstring>

#include "engine/solver/layout/fields.hpp"

namespace tocsin::scalar {

inline constexpr const char* kIsaName = "scalar";
inline constexpr int kLanes = 1;
using Real = float;
using Wide = double;
using Word = std::uint32_t;
using Mask = bool;

struct Water {
  Real level, depth, u, v;
};

TOCSIN_INLINE Real all(float value) { return value; }
TOCSIN_INLINE Real min(Real a, Real b) { return a < b ? a : b; }
TOCSIN_INLINE Real max(Real a, Real b) { return a > b ? a : b; }
TOCSIN_INLINE Real abs(Real a) { return ::fabsf(a); }
TOCSIN_INLINE Real sqrt(Real a) { return ::sqrtf(a); }
TOCSIN_INLINE Real greatest(Real a) { return a; }
TOCSIN_INLINE unsigned bits(Mask mask) { return mask ? 1 : 0; }
TOCSIN_INLINE float lane(Real a, int /*index*/) { return a; }

TOCSIN_INLINE Wide widen(Real a) { return a; }
TOCSIN_INLINE Real narrow(Wide a) { return static_cast<Real>(a); }
TOCSIN_INLINE Real to_real(Word a) { return static_cast<Real>(a); }
TOCSIN_INLINE Word to_word(Real a) { return static_cast<Word>(a); }

template <class To, class From>
TOCSIN_INLINE To bit_cast(From from) {
  To to;
  ::memcpy(&to, &from, sizeof to);
  return to;
}

template <class T>
TOCSIN_INLINE T load(const T* from) {
  return *from;
}

template <class T>
TOCSIN_INLINE void store(T* to, T value) {
  *to = value;
}

TOCSIN_INLINE Word gather(const Clock* clocks, const FaceId* faces, unsigned faces_per_clock) {
  return clocks[*faces / faces_per_clock];
}

TOCSIN_INLINE Water load(const WaterRecord* from, int /*stride*/) {
  return {from->level, from->depth, from->u, from->v};
}

TOCSIN_INLINE Water gather(const WaterRecord* from, const FaceId* faces,
                           unsigned faces_per_record) {
  return load(from + *faces / faces_per_record, 1);
}

TOCSIN_INLINE void store(WaterRecord* to, int /*stride*/, const Water& water) {
  *to = {water.level, water.depth, water.u, water.v};
}

}  // namespace tocsin::scalar

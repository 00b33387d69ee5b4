#pragma once

// Limited gradients on any polygon: least squares, scaled back after Barth and Jespersen (1989)
// until no face's value lies outside those of the cell and its neighbours.

#include "engine/solver/scheme/riemann.hpp"

namespace tocsin::TOCSIN_ISA {

template <int Sides>
struct Slope {
  Vec gradient;
  Real to_face[Sides];  ///< the value at each face's midpoint, less that at the centroid
};

template <int Sides>
TOCSIN_INLINE Slope<Sides> limited_slope(const Pack<Sides>& pack,
                                         const Real (&to_neighbour)[Sides]) {
  Slope<Sides> slope;
  slope.gradient = to_neighbour[0] * pack.weight(0);
  Real room_up = max(to_neighbour[0], 0.0F);
  Real room_down = min(to_neighbour[0], 0.0F);
  TOCSIN_UNROLL
  for (int k = 1; k < Sides; ++k) {
    slope.gradient = slope.gradient + to_neighbour[k] * pack.weight(k);
    room_up = max(room_up, to_neighbour[k]);
    room_down = min(room_down, to_neighbour[k]);
  }

  Real rise = all(kTiny);
  Real fall = all(-kTiny);
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    slope.to_face[k] = dot(slope.gradient, pack.offset(k));
    rise = max(rise, slope.to_face[k]);
    fall = min(fall, slope.to_face[k]);
  }

  const Real share = min(min(room_up / rise, room_down / fall), 1.0F);
  slope.gradient = share * slope.gradient;
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) slope.to_face[k] *= share;
  return slope;
}

}  // namespace tocsin::TOCSIN_ISA

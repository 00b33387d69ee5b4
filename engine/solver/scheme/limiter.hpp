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

/// The share of a gradient that a bed this steep allows. The equations assume gentle slopes. On the
/// walls of a gorge, full second order resolves eddies that never settle, whose peaks then hang on
/// rounding; first order damps them.
TOCSIN_INLINE Real share_allowed_by_bed(const Vec& bed_slope) {
  constexpr float kGentle = kGentleSlope * kGentleSlope;
  constexpr float kSteep = kSteepSlope * kSteepSlope;
  return min(max((kSteep - dot(bed_slope, bed_slope)) * (1 / (kSteep - kGentle)), 0.0F), 1.0F);
}

/// Keeps at `most` this share of the least-squares gradient.
template <int Sides>
TOCSIN_INLINE Slope<Sides> limited_slope(const Pack<Sides>& pack,
                                         const Real (&to_neighbour)[Sides], Real most) {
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

  const Real share = min(min(room_up / rise, room_down / fall), most);
  slope.gradient = share * slope.gradient;
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) slope.to_face[k] *= share;
  return slope;
}

}  // namespace tocsin::TOCSIN_ISA

#pragma once

// The start of a step, MUSCL-Hancock's predictor (Kim et al., eqs. 12 to 17): choose the step,
// reconstruct the water inside each cell, move it on by half the step, and leave it at the faces.

#include <cstdint>
#include <cstring>

#include "engine/solver/scheme/boundary.hpp"
#include "engine/solver/scheme/friction.hpp"
#include "engine/solver/scheme/limiter.hpp"

namespace tocsin::TOCSIN_ISA {

/// A pack's water, how that of its neighbours differs, and what follows for the step.
template <int Sides>
struct Survey {
  Water own;
  Real to_level[Sides], to_u[Sides], to_v[Sides];
  Real unevenness;  ///< the greatest difference in level
  Real drag;
  float stable_step_s;  ///< 0 if the water is no longer a number
  bool at_rest;
};

template <int Sides>
TOCSIN_INLINE Water ghost_centre(const Fields& fields, const Pack<Sides>& pack, int k,
                                 const Water& own, const Water& neighbour) {
  const BoundaryTile& boundary = fields.boundaries[pack.cells.first_boundary + k];
  const Word kind = pack.get(boundary.kind);
  const Vec n = pack.normal(k);
  const Water inner = rotate(own, n);
  const Water ghost = ghost_water(kind, pack.get(boundary.value), inner, inner);
  // The bed goes on falling past an open face, or a river would back up behind it.
  const Real fall = min(2 * dot(pack.bed_slope(), pack.offset(k)), 0.0F);
  const Real level = kind == kOpenFace && inner.u > 0 ? ghost.level + fall : ghost.level;
  const Vec u = rotate_back(ghost.u, ghost.v, n);
  const Mask real = kind == kInnerFace;
  return {real ? neighbour.level : level, real ? neighbour.depth : ghost.depth,
          real ? neighbour.u : u.x, real ? neighbour.v : u.y};
}

template <int Sides, bool AtBoundary>
TOCSIN_INLINE Survey<Sides> survey(const Fields& fields, const Pack<Sides>& pack) {
  Survey<Sides> s;
  const Water own = s.own = load(fields.centre_water + pack.first_cell, 1);
  const Mask wet = own.depth > kDryDepth;
  s.drag = manning_drag(fields.friction, own.depth);

  Real deepest = wet ? own.depth : 0;  // of the water that stands above this cell's bed
  Real drop = all(0);
  Real climb = all(0);
  Real perimeter = all(0);
  Real sweep = all(0);  // Σ L |u·n|
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    Water other = gather(fields.centre_water, pack.twins(k), kMaxSides);
    if constexpr (AtBoundary) other = ghost_centre(fields, pack, k, own, other);
    // Dry ground that stands above the water is a wall to it, and says nothing of its slope.
    const Mask other_wet = other.depth > kDryDepth;
    const Real rise = other.level - own.level;
    s.to_level[k] = wet ? (other_wet ? rise : min(rise, 0.0F)) : 0;
    s.to_u[k] = wet && other_wet ? other.u - own.u : 0;
    s.to_v[k] = wet && other_wet ? other.v - own.v : 0;

    deepest = max(deepest, min(other.depth, own.depth + rise));
    drop = max(drop, -s.to_level[k]);
    climb = max(climb, s.to_level[k]);
    const Vec n = pack.normal(k);
    perimeter += pack.length(k);
    sweep += pack.length(k) * max(abs(dot(velocity(own), n)), abs(dot(velocity(other), n)));
  }
  s.unevenness = max(drop, climb);
  s.at_rest = bits(wet ? s.unevenness + sweep > 0 : deepest > kDryDepth) == 0;

  // A film that starts down a slope gains √(g drop) within one cell, unless friction holds it.
  const Real half_per_area = 0.5F * pack.get(pack.cells.inverse_area);
  const Real per_inradius = perimeter * half_per_area;
  const Real head = max(deepest, drop * per_inradius / max(per_inradius + s.drag, kTiny));
  const Real rate = sweep * half_per_area + sqrt(kGravity * head) * per_inradius;
  const bool finite = bits(own.level + rate < 1 / kTiny) == (1U << kLanes) - 1;
  s.stable_step_s = finite ? kCourant / greatest(max(rate, kTiny)) : 0;
  return s;
}

/// The level whose step is the longest within `step_s`.
TOCSIN_INLINE int level_for(float step_s) {
  const float ticks = step_s / kTickSeconds;
  std::uint32_t word = 0;
  ::memcpy(&word, &ticks, sizeof word);
  const int exponent = static_cast<int>(word >> 23) - 127;
  return exponent <= kRoused ? kBroken : exponent < kTopLevel ? exponent : kTopLevel;
}

/// The surface gradient method of Zhou et al. (2001): depth is the reconstructed level less the
/// bed. Where the surface meets the bed inside a cell, the slope is scaled so no depth is negative.
template <int Sides>
TOCSIN_INLINE Slope<Sides> depth_slope(const Pack<Sides>& pack, Real depth,
                                       const Slope<Sides>& level) {
  Slope<Sides> slope;
  slope.gradient = level.gradient - pack.bed_slope();
  Real fall = all(kTiny);
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    slope.to_face[k] = dot(slope.gradient, pack.offset(k));
    fall = max(fall, -slope.to_face[k]);
  }
  const Real share = min(depth / fall, 1.0F);
  slope.gradient = share * slope.gradient;
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) slope.to_face[k] *= share;
  return slope;
}

/// Thins the water at the faces of a cell that could otherwise lose more in `dt` than it holds.
template <int Sides>
TOCSIN_INLINE void limit_draining(const Pack<Sides>& pack, Real depth, float dt,
                                  Water (&faces)[Sides]) {
  Real deepest = faces[0].depth;
  TOCSIN_UNROLL
  for (int k = 1; k < Sides; ++k) deepest = max(deepest, faces[k].depth);
  const Real c = sqrt(kGravity * deepest);
  Real outflow = all(0);
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    outflow += pack.length(k) *
               greatest_outflow(faces[k].depth, c, dot(velocity(faces[k]), pack.normal(k)));
  }
  const Real loss = outflow * (dt * pack.get(pack.cells.inverse_area));
  const Real share = min(kMaxDrain * depth / max(loss, kTiny), 1.0F);
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) faces[k].depth *= share;
}

template <int Sides>
TOCSIN_INLINE void predict_faces(const Fields& fields, const Pack<Sides>& pack,
                                 const Survey<Sides>& s, float dt) {
  const Real h = s.own.depth > kDryDepth ? s.own.depth : 0;
  const Real most = share_allowed_by_bed(pack.bed_slope());
  // A sheet on a steep bed keeps the slope of its surface, which is all that drives it.
  const Real sheet = min(2 * s.unevenness / max(h, kDryDepth), 1.0F);
  const Slope<Sides> level = limited_slope(pack, s.to_level, max(most, sheet));
  const Slope<Sides> u = limited_slope(pack, s.to_u, most);
  const Slope<Sides> v = limited_slope(pack, s.to_v, most);
  const Slope<Sides> depth = depth_slope(pack, h, level);

  // Half a step of h_t = -u·∇h - h ∇·u and u_t = -u·∇u - g ∇η - friction.
  const float half = 0.5F * dt;
  const Vec u0 = velocity(s.own);
  const Real rise =
      max(-half * (dot(u0, depth.gradient) + h * (u.gradient.x + v.gradient.y)), -0.5F * h);
  const Vec pushed = u0 - all(half) * Vec{dot(u0, u.gradient) + kGravity * level.gradient.x,
                                          dot(u0, v.gradient) + kGravity * level.gradient.y};
  const Vec u_half = left_by_friction(s.drag, sqrt(dot(pushed, pushed)), half) * pushed;

  // Pressure and bed slope together are -g h ∇η, summed here from the centroid out to each face.
  Water faces[Sides];
  Vec force{all(0), all(0)};
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    faces[k] = {s.own.level + (rise + level.to_face[k]), max(h + rise + depth.to_face[k], 0.0F),
                u_half.x + u.to_face[k], u_half.y + v.to_face[k]};
    force =
        force + (pack.length(k) * (h + rise + faces[k].depth) * level.to_face[k]) * pack.normal(k);
  }
  pack.set(pack.cells.force_x, -0.5F * kGravity * force.x);
  pack.set(pack.cells.force_y, -0.5F * kGravity * force.y);

  limit_draining(pack, h, dt, faces);
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    store(fields.face_water + pack.first_cell * kMaxSides + k, kMaxSides, faces[k]);
  }
}

/// Begins a pack's step and returns its level.
template <int Sides, bool AtBoundary>
TOCSIN_INLINE int predict(const Fields& fields, const Pack<Sides>& pack, const Moment& moment) {
  const Survey<Sides> s = survey<Sides, AtBoundary>(fields, pack);
  int level = level_for(s.stable_step_s);
  Tick step = moment.common_step;
  if (step == 0 && s.at_rest && level != kBroken) {
    level = kAsleep;
  } else if (step == 0) {
    step = step_end(moment.now, level, moment.stop) - moment.now;
  }
  predict_faces(fields, pack, s, static_cast<float>(step) * kTickSeconds);
  return level;
}

}  // namespace tocsin::TOCSIN_ISA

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
  Real rate;  ///< one over the longest stable step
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
  const Real fall = min(2 * dot(pack.bed_slope(), pack.offset(k)), 0);
  const Real level = ghost.level + only_if(kind == kOpenFace && inner.u > 0, fall);
  const Vec u = rotate_back(ghost.u, ghost.v, n);
  const Mask real = kind == kInnerFace;
  return {choose(real, neighbour.level, level), choose(real, neighbour.depth, ghost.depth),
          choose(real, neighbour.u, u.x), choose(real, neighbour.v, u.y)};
}

/// From Σ L |u·n| / 2A and Σ L c / 2A. Their sum is the limit in one dimension. In a round cell the
/// fastest waves of the faces are different waves, and do not add up: see docs/solver.md.
TOCSIN_INLINE Real stable_rate(Real flow, Real wave, Real roundness) {
  return (flow + wave - roundness * min(0.5F * flow, 0.2F * wave)) * (1 / kCourant);
}

template <int Sides, bool AtBoundary>
TOCSIN_INLINE Survey<Sides> survey(const Fields& fields, const Pack<Sides>& pack) {
  Survey<Sides> s;
  const Water own = s.own = load(fields.centre_water + pack.first_cell, 1);
  const Mask wet = own.depth > kDryDepth;
  s.drag = manning_drag(fields.friction, own.depth);

  Real deepest = only_if(wet, own.depth);  // of the water that stands above this cell's bed

  Real perimeter = 0;
  Real sweep = 0;  // Σ L |u·n|
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    Water other = gather(fields.centre_water, pack.twins(k), kMaxSides);
    if constexpr (AtBoundary) other = ghost_centre(fields, pack, k, own, other);
    // Dry ground that stands above the water is a wall to it, and says nothing of its slope.
    const Mask other_wet = other.depth > kDryDepth;
    const Real rise = other.level - own.level;
    s.to_level[k] = only_if(wet && (other_wet || rise < 0), rise);
    s.to_u[k] = only_if(wet && other_wet, other.u - own.u);
    s.to_v[k] = only_if(wet && other_wet, other.v - own.v);

    deepest = max(deepest, min(other.depth, own.depth + rise));

    const Vec n = pack.normal(k);
    perimeter = perimeter + pack.length(k);
    sweep = sweep + pack.length(k) * max(abs(dot(velocity(own), n)), abs(dot(velocity(other), n)));
  }
  const Real drop = -lowest(s.to_level, 0);
  s.unevenness = max(drop, highest(s.to_level, 0));
  s.at_rest = !any(choose(wet, s.unevenness + sweep, deepest - kDryDepth) > 0);

  // A film that starts down a slope gains √(g drop) within one cell, unless friction holds it.
  const Real half_per_area = 0.5F * pack.get(pack.cells.inverse_area);
  const Real per_inradius = perimeter * half_per_area;
  const Real head = max(deepest, drop * per_inradius / max(per_inradius + s.drag, kTiny));
  s.rate = stable_rate(sweep * half_per_area, sqrt(kGravity * head) * per_inradius,
                       pack.get(pack.cells.roundness));
  return s;
}

/// 0 if the water is no longer a number.
template <int Sides>
TOCSIN_INLINE float stable_step_s(const Survey<Sides>& s) {
  return all(s.own.level + s.rate < 1 / kTiny) ? 1 / greatest(max(s.rate, kTiny)) : 0;
}

/// The level whose step is the longest stable one.
template <int Sides>
TOCSIN_INLINE int level_for(const Survey<Sides>& s, int last_level) {
  // Nearly always the last. As a branch, that lets the processor go on before the rate is known.
  const Real courant = s.rate * step_seconds(last_level);
  if (__builtin_expect(last_level <= kTopLevel && all(courant < 1) && any(courant > 0.5F), 1))
    return last_level;
  const float step_s = stable_step_s(s);
  int level = kTopLevel;
  while (level > kRoused && step_seconds(level) > step_s) --level;
  return level > kRoused ? level : kBroken;
}

/// The surface gradient method of Zhou et al. (2001): depth is the reconstructed level less the
/// bed. Where the surface meets the bed inside a cell, the slope is scaled so no depth is negative.
template <int Sides>
TOCSIN_INLINE Slope<Sides> depth_slope(const Pack<Sides>& pack, Real depth,
                                       const Slope<Sides>& level) {
  const Slope<Sides> slope = slope_of(pack, level.gradient - pack.bed_slope());
  return min(depth / -lowest(slope.to_face, -kTiny), 1) * slope;
}

/// Thins the water at the faces of a cell that could otherwise lose more in `dt` than it holds.
template <int Sides>
TOCSIN_INLINE void limit_draining(const Pack<Sides>& pack, Real depth, float dt,
                                  Water (&faces)[Sides]) {
  Real deepest = faces[0].depth;
  TOCSIN_UNROLL
  for (int k = 1; k < Sides; ++k) deepest = max(deepest, faces[k].depth);
  const Real c = sqrt(kGravity * deepest);
  Real outflow = 0;
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    outflow = outflow + pack.length(k) * greatest_outflow(faces[k].depth, c, faces[k].u);
  }
  const Real loss = outflow * (dt * pack.get(pack.cells.inverse_area));
  const Real share = min(kMaxDrain * depth / max(loss, kTiny), 1);
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) faces[k].depth = share * faces[k].depth;
}

template <int Sides>
TOCSIN_INLINE void predict_faces(const Fields& fields, const Pack<Sides>& pack,
                                 const Survey<Sides>& s, float dt) {
  const Real h = only_if(s.own.depth > kDryDepth, s.own.depth);
  const Real most = share_allowed_by_bed(pack.bed_slope());
  // A sheet on a steep bed keeps the slope of its surface, which is all that drives it.
  const Real sheet = min(2 * s.unevenness / max(h, kDryDepth), 1);
  Slope<Sides> level = least_squares(pack, s.to_level);
  Slope<Sides> u = least_squares(pack, s.to_u);
  Slope<Sides> v = least_squares(pack, s.to_v);
  const Real level_share = min(monotone_share(level, s.to_level), max(most, sheet));
  const Real velocity_share = min(monotone_share(u, v, s.to_u, s.to_v), most);
  level = level_share * level;
  u = velocity_share * u;
  v = velocity_share * v;
  const Slope<Sides> depth = depth_slope(pack, h, level);

  // Half a step of h_t = -u·∇h - h ∇·u and u_t = -u·∇u - g ∇η - friction.
  const float half = 0.5F * dt;
  const Vec u0 = velocity(s.own);
  const Real rise =
      max(-half * (dot(u0, depth.gradient) + h * (u.gradient.x + v.gradient.y)), -0.5F * h);
  const Vec pushed = u0 - half * Vec{dot(u0, u.gradient) + kGravity * level.gradient.x,
                                     dot(u0, v.gradient) + kGravity * level.gradient.y};
  const Vec u_half = 1 / (1 + half * s.drag * sqrt(dot(u0, u0))) * pushed;

  // Pressure and bed slope together are -g h ∇η, summed here from the centroid out to each face.
  Water faces[Sides];
  Vec force{0, 0};
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    faces[k] = rotate({s.own.level + (rise + level.to_face[k]), max(h + rise + depth.to_face[k], 0),
                       u_half.x + u.to_face[k], u_half.y + v.to_face[k]},
                      pack.normal(k));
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
  int level = level_for(s, static_cast<int>(level_of(fields.clocks[pack.first_cell / kLanes])));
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

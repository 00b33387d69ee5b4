#pragma once

// The end of a step, MUSCL-Hancock's corrector (Kim et al., eq. 18), with local time steps.
//
// Whenever either cell of an edge ends a step, the edge's flux is taken over the time since either
// last did. If both end together, each works it out for itself, which is cheaper than passing it
// on. If the other cell is in mid-step, its share waits in its inbox, so volume is kept.

#include "engine/solver/scheme/boundary.hpp"
#include "engine/solver/scheme/friction.hpp"
#include "engine/solver/scheme/hllc.hpp"
#include "engine/solver/scheme/tracking.hpp"

namespace tocsin::TOCSIN_ISA {

inline constexpr unsigned kFacesPerPack = kLanes * kMaxSides;

/// Volume, and momentum over density.
struct Parcel {
  Real volume;
  Vec momentum;
};

/// What a pack owes to neighbours in mid-step. Entry and bit `side * kLanes + lane` are one face's.
template <int Sides>
struct Outbox {
  alignas(Real) float volume[Sides * kLanes], momentum_x[Sides * kLanes],
      momentum_y[Sides * kLanes];
  alignas(Real) float sweep_m2_s[Sides * kLanes];
  unsigned owed = 0;
};

/// What leaves through side `k` of each cell, from the edge's last reckoning until now.
template <int Sides, bool AtBoundary>
TOCSIN_INLINE Parcel cross_face(const Fields& fields, const Pack<Sides>& pack, int k,
                                const Moment& moment, float dt, Outbox<Sides>& outbox) {
  const Vec n = pack.normal(k);
  const Water inner =
      rotate(load(fields.face_water + pack.first_cell * kMaxSides + k, kMaxSides), n);
  Water outer = rotate(gather(fields.face_water, pack.twins(k), 1), n);
  BoundaryTile* boundary = AtBoundary ? fields.boundaries + pack.cells.first_boundary + k : nullptr;
  if constexpr (AtBoundary) {
    outer = ghost_water(pack.get(boundary->kind), pack.get(boundary->value), inner, outer);
  }

  const Word clock = gather(fields.clocks, pack.twins(k), kFacesPerPack);
  const Mask asleep = level_of(clock) == kAsleep;
  const Real other_dt = to_real(ticks_since(clock, moment.now)) * kTickSeconds;
  const Real exposure = pack.length(k) * (asleep ? all(dt) : min(other_dt, dt));

  const Side left = above_both_beds(inner, outer);
  const Side right = above_both_beds(outer, inner);
  const Flux flux = hllc(left, right);
  // A sleeper has set no limit on its draining, so it gives nothing until it is roused.
  const Real most_in = asleep ? 0 : greatest_outflow(right.h, right.c, -right.u);
  Real volume =
      max(min(flux.volume, greatest_outflow(left.h, left.c, left.u)), -most_in) * exposure;
  if constexpr (AtBoundary) {
    const Word kind = pack.get(boundary->kind);
    const Real through = exposure * boundary_volume_flux(kind, pack.get(boundary->value), left,
                                                         volume / max(exposure, kTiny));
    volume = kind == kInnerFace ? volume : through;
    const Real leaving = kind == kInnerFace ? 0 : through;
    pack.set(boundary->volume_out, pack.get(boundary->volume_out) + widen(max(leaving, 0.0F)));
    pack.set(boundary->volume_in, pack.get(boundary->volume_in) - widen(min(leaving, 0.0F)));
  }
  // The contact wave has the sign of the volume flux, and carries the velocity along the face.
  const Real along = volume * (volume > 0 ? left.v : right.v);
  const Real normal = flux.momentum * exposure;

  const Real their_normal = normal - pressure_jump(left, right) * exposure;
  const Vec theirs = rotate_back(their_normal, along, n);
  store(outbox.volume + k * kLanes, volume);
  store(outbox.momentum_x + k * kLanes, theirs.x);
  store(outbox.momentum_y + k * kLanes, theirs.y);
  store(outbox.sweep_m2_s + k * kLanes, flux.speed * pack.length(k));
  const Mask in_mid_step = to_real(level_of(clock)) > static_cast<float>(moment.due_level);
  outbox.owed |= bits(in_mid_step && abs(volume) + abs(their_normal) > 0) << (k * kLanes);
  return {volume, rotate_back(normal, along, n)};
}

template <int Sides>
TOCSIN_INLINE Parcel empty_inbox(const Pack<Sides>& pack, int k) {
  FaceTile& face = pack.faces[k];
  const Parcel parcel{pack.get(face.inbox_volume),
                      pack.get(face.inbox_momentum_x, face.inbox_momentum_y)};
  pack.set(face.inbox_volume, all(0));
  pack.set(face.inbox_momentum_x, all(0));
  pack.set(face.inbox_momentum_y, all(0));
  return parcel;
}

/// Fills the neighbours' inboxes. Returns the faces whose neighbour cannot wait to end its step.
template <int Sides>
TOCSIN_INLINE unsigned deliver(const Fields& fields, const Pack<Sides>& pack,
                               const Outbox<Sides>& outbox) {
  unsigned urgent = 0;
  for (unsigned owed = outbox.owed; owed != 0; owed &= owed - 1) {
    const unsigned i = lowest_bit(owed);
    const FaceId twin = pack.twins(i / kLanes)[i % kLanes];
    const unsigned tile = twin / kMaxSides / kTileCells;
    const unsigned lane = twin / kMaxSides % kTileCells;
    FaceTile& face = fields.faces[tile * Sides + twin % kMaxSides];
    face.inbox_volume[lane] += outbox.volume[i];
    face.inbox_momentum_x[lane] += outbox.momentum_x[i];
    face.inbox_momentum_y[lane] += outbox.momentum_y[i];

    const Clock level = level_of(fields.clocks[twin / kFacesPerPack]);
    const float step_s = static_cast<float>(Tick{1} << level) * kTickSeconds;
    const float swept = outbox.sweep_m2_s[i] * step_s * fields.cells[tile].inverse_area[lane];
    urgent |= static_cast<unsigned>(level == kAsleep || swept > kRousingSweep) << i;
  }
  return urgent;
}

/// Ends a pack's step. Returns a bit for each face whose neighbour must be roused.
template <int Sides, bool AtBoundary>
TOCSIN_INLINE unsigned correct(const Fields& fields, const Pack<Sides>& pack,
                               const Moment& moment) {
  const Clock clock = fields.clocks[pack.first_cell / kLanes];
  const float dt = static_cast<float>(ticks_since(clock, moment.now)) * kTickSeconds;
  CellTile& cells = pack.cells;

  Outbox<Sides> outbox;
  Parcel gain{all(0), all(dt) * pack.get(cells.force_x, cells.force_y)};
  TOCSIN_UNROLL
  for (int k = 0; k < Sides; ++k) {
    const Parcel out = cross_face<Sides, AtBoundary>(fields, pack, k, moment, dt, outbox);
    const Parcel in = empty_inbox(pack, k);
    gain = {gain.volume + (in.volume - out.volume), gain.momentum + (in.momentum - out.momentum)};
  }

  const Water before = load(fields.centre_water + pack.first_cell, 1);
  const Real per_area = pack.get(cells.inverse_area);
  const Wide exact_depth = pack.get(cells.depth) + widen(gain.volume * per_area);
  pack.set(cells.depth, exact_depth);
  const Real h = narrow(exact_depth);
  const Real level = narrow(exact_depth + widen(pack.get(cells.bed)));

  const Vec discharge = before.depth * velocity(before) + per_area * gain.momentum;
  const Real per_depth = 1 / max(h, kDryDepth);
  const Real free_speed = sqrt(dot(discharge, discharge)) * per_depth;
  const Real slowed = left_by_friction(manning_drag(fields.friction, h), free_speed, dt);
  const Real kept = h > kDryDepth && free_speed > kRestingSpeed ? slowed : 0;
  const Vec u = (kept * per_depth) * discharge;
  store(fields.centre_water + pack.first_cell, 1, {level, h, u.x, u.y});

  track(fields, pack, {before.depth, h, kept * free_speed, moment.now, dt});
  return deliver(fields, pack, outbox);
}

}  // namespace tocsin::TOCSIN_ISA

#pragma once

// What is remembered of each step: extremes and arrival in every cell, and samples at the probes.

#include "engine/solver/scheme/constants.hpp"
#include "engine/solver/scheme/pack.hpp"

namespace tocsin::TOCSIN_ISA {

/// A step that has just ended.
struct Step {
  Real depth_before, depth, speed;
  Tick end;
  float dt;
};

/// Takes the samples that fall within the step, on the line between its two depths.
template <int Sides>
TOCSIN_INLINE void sample_probes(const Fields& fields, const Pack<Sides>& pack, const Step& step) {
  const double end_s = static_cast<double>(step.end) * kTickSeconds;
  for (int p = pack.cells.first_probe; p < pack.cells.end_probe; ++p) {
    Probe& probe = fields.probes[p];
    const unsigned i = probe.cell - pack.first_cell;
    if (i >= kLanes) continue;
    probe.extremes = extremes_of(pack.cells, probe.cell % kTileCells);
    const double before = lane(step.depth_before, i);
    const double after = lane(step.depth, i);
    for (; probe.samples_taken < fields.samples_per_probe; ++probe.samples_taken) {
      const double ago_s = end_s - probe.samples_taken * fields.sample_interval_s;
      if (ago_s < 0) break;
      const double depth = ago_s >= step.dt ? before : after + (before - after) * ago_s / step.dt;
      fields.samples[p * fields.samples_per_probe + probe.samples_taken] =
          static_cast<float>(depth);
    }
  }
}

template <int Sides>
TOCSIN_INLINE void track(const Fields& fields, const Pack<Sides>& pack, const Step& step) {
  Extremes<Row<float>>& e = pack.cells.extremes;
  const float end_s = static_cast<float>(step.end) * kTickSeconds;
  const Real h = step.depth;
  const Real speed = h > kTrackedDepth ? step.speed : 0;
  pack.set(e.peak_s, h > pack.get(e.max_depth) ? all(end_s) : pack.get(e.peak_s));
  pack.set(e.max_depth, max(pack.get(e.max_depth), h));
  pack.set(e.min_depth, min(pack.get(e.min_depth), h));
  pack.set(e.max_speed, max(pack.get(e.max_speed), speed));
  pack.set(e.max_depth_speed, max(pack.get(e.max_depth_speed), h * speed));

  const Real mark = pack.get(e.arrival_depth);
  if (const Mask arrived = h > mark; bits(arrived) != 0) {
    const Real ago_s = step.dt * (h - mark) / (arrived ? h - step.depth_before : all(1));
    pack.set(e.arrival_s, arrived ? max(end_s - ago_s, 0.0F) : pack.get(e.arrival_s));
    pack.set(e.arrival_depth, arrived ? all(kArrived) : mark);
  }
  sample_probes(fields, pack, step);
}

}  // namespace tocsin::TOCSIN_ISA

#include "engine/inference/outflow.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/statistics.hpp"

namespace tocsin {
namespace {

constexpr double kIdealWeir = 1.705;  // √g (2/3)^1.5
constexpr std::size_t kMostStrips = 32;
constexpr int kCalibrations = 6;
constexpr double kCalibratedTo = 0.4;  // of the water that leaves in the end

std::vector<DamStrip> fewer_strips(const std::vector<DamStrip>& strips) {
  const std::size_t group = (strips.size() + kMostStrips - 1) / kMostStrips;
  std::vector<DamStrip> merged;
  for (std::size_t i = 0; i < strips.size(); ++i) {
    const DamStrip& strip = strips[i];
    if (i % group == 0) {
      merged.push_back(strip);
      continue;
    }
    DamStrip& last = merged.back();
    last.bed_m = std::lerp(last.bed_m, strip.bed_m,
                           (strip.to_m - strip.from_m) / (strip.to_m - last.from_m));
    last.to_m = strip.to_m;
  }
  return merged;
}

float positive(float value) { return value > 0 ? value : 0; }
float to_three_halves(float head_m) { return positive(head_m) * std::sqrt(positive(head_m)); }

}  // namespace

double Outflow::peak_m3_s() const {
  double peak = 0;
  for (int k = 0; k < drained_m3.knots(); ++k) peak = std::max(peak, drained_m3.slope_after(k));
  return peak;
}

Outflow outflow_of(const LibraryEntry& entry) {
  const std::vector<Drained>& drained = entry.drained;
  const double start_s = drained.front().time_s;
  std::vector<double> volumes_m3{0};
  auto next = drained.begin();
  for (int knot = 1; start_s + knot_s(knot) <= drained.back().time_s; ++knot) {
    const double time_s = start_s + knot_s(knot);
    while (next->time_s < time_s) ++next;
    const Drained& before = next[-1];
    volumes_m3.push_back(std::lerp(before.volume_m3, next->volume_m3,
                                   (time_s - before.time_s) / (next->time_s - before.time_s)));
  }
  return {entry.scenario.lake_level_m, start_s, Curve(volumes_m3)};
}

LevelPool::LevelPool(const Lake& lake, const std::vector<const LibraryEntry*>& entries)
    : lake_(&lake) {
  for (const DamStrip& strip : fewer_strips(lake.dam().strips())) {
    from_m_.push_back(static_cast<float>(strip.from_m));
    to_m_.push_back(static_cast<float>(strip.to_m));
    bed_m_.push_back(static_cast<float>(strip.bed_m - lake.dam().floor_m()));
  }
  for (int round = 0; round < kCalibrations; ++round) {
    calibrate(entries, BreachKind::collapse, valley_share_);
    calibrate(entries, BreachKind::growing, weir_share_);
  }
  for (const LibraryEntry* entry : entries) {
    if (entry->scenario.breach.kind != BreachKind::collapse) continue;
    const double level_m = entry->scenario.lake_level_m;
    const Curve solved = outflow_of(*entry).drained_m3;
    std::vector<double> ratios = drain(level_m, {}, 0, knot_s(solved.knots() - 1));
    ratios.resize(solved.knots());
    for (int knot = 0; knot < solved.knots(); ++knot) {
      ratios[knot] = ratios[knot] > 0 ? solved.at_knot(knot) / ratios[knot] : 1;
    }
    bends_.push_back({level_m, std::move(ratios)});
  }
}

void LevelPool::calibrate(const std::vector<const LibraryEntry*>& entries, BreachKind kind,
                          double& share) {
  std::vector<double> ratios;
  for (const LibraryEntry* entry : entries) {
    if (entry->scenario.breach.kind == kind) ratios.push_back(log_ratio(*entry));
  }
  if (!ratios.empty()) share = std::clamp(share * std::exp(median(ratios)), 0.05, 2.0);
}

// Of the solver's volume to this model's, while the lake is still fairly full.
double LevelPool::log_ratio(const LibraryEntry& entry) const {
  const std::vector<Drained>& drained = entry.drained;
  if (drained.back().volume_m3 <= 0) return 0;
  const Drained mark = *std::ranges::find_if(drained, [&](const Drained& d) {
    return d.volume_m3 >= kCalibratedTo * drained.back().volume_m3;
  });
  const double span_s = mark.time_s - drained.front().time_s;
  const double own_m3 =
      outflow(entry.scenario.lake_level_m, entry.scenario.breach, span_s).drained_m3.at(span_s);
  return own_m3 > 0 ? std::log(mark.volume_m3 / own_m3) : 0;
}

double LevelPool::discharge_m3_s(const Gap& gap, double level_m) const {
  const auto head_m = static_cast<float>(level_m - lake_->dam().floor_m());
  const float over_floor = to_three_halves(static_cast<float>(level_m - gap.floor_m));
  float weir = 0;
  float valley = 0;
#pragma omp simd reduction(+ : weir, valley)
  for (std::size_t i = 0; i < bed_m_.size(); ++i) {
    const float over_bed = to_three_halves(head_m - bed_m_[i]);
    const float open_m = std::min(to_m_[i], gap.to_m) - std::max(from_m_[i], gap.from_m);
    weir += positive(open_m) * std::min(over_floor, over_bed);
    valley += (to_m_[i] - from_m_[i]) * over_bed;
  }
  if (weir <= 0) return 0;
  // The lesser of the two, with the corner rounded.
  const double ratio = weir_share_ * weir / (valley_share_ * valley);
  return kIdealWeir * weir_share_ * weir / std::sqrt(std::sqrt(1 + square(square(ratio))));
}

std::vector<double> LevelPool::drain(double lake_level_m, const Breach& breach, double start_s,
                                     double span_s) const {
  const Notch notch = lake_->dam().notch(breach);
  const double full_m3 = lake_->volume_m3(lake_level_m);
  std::vector<double> drained_m3(find_knot(span_s).knot + 2, 0.0);
  for (int knot = 1; knot < static_cast<int>(drained_m3.size()); ++knot) {
    const double step_s = knot_s(knot) - knot_s(knot - 1);
    const double left_m3 = full_m3 - drained_m3[knot - 1];
    const double level_m = lake_->level_m(left_m3);
    const Gap gap = notch.at(static_cast<float>(start_s + knot_s(knot) - step_s / 2));
    const double head_m = std::min(level_m - gap.floor_m, lake_->head_m(level_m));
    const double spill_m3 = discharge_m3_s(gap, level_m) * step_s;
    // The discharge falls with the head during the step; x is by how much, to first order.
    const double x = spill_m3 > 0 ? 1.5 * spill_m3 / (head_m * lake_->area_m2(level_m)) : 0;
    drained_m3[knot] =
        drained_m3[knot - 1] + std::min(spill_m3 / std::sqrt(1 + x + x * x), left_m3);
  }
  return drained_m3;
}

void LevelPool::bend(double lake_level_m, std::vector<double>& drained_m3) const {
  if (bends_.empty()) return;
  const auto high = std::ranges::lower_bound(bends_.begin(), bends_.end() - 1, lake_level_m, {},
                                             &Bend::lake_level_m);
  const auto low = high == bends_.begin() ? high : high - 1;
  const double weight =
      low == high
          ? 0
          : std::min((lake_level_m - low->lake_level_m) / (high->lake_level_m - low->lake_level_m),
                     1.0);
  for (std::size_t knot = 1; knot < drained_m3.size(); ++knot) {
    const auto ratio = [&](const Bend& of) {
      return of.ratios[std::min(knot, of.ratios.size() - 1)];
    };
    drained_m3[knot] *= std::lerp(ratio(*low), ratio(*high), weight);
  }
}

Outflow LevelPool::outflow(double lake_level_m, const Breach& breach, double span_s) const {
  const double start_s = lake_->dam().first_flow_s(breach, lake_level_m);
  std::vector<double> drained_m3 = drain(lake_level_m, breach, start_s, span_s);
  if (breach.kind == BreachKind::collapse) bend(lake_level_m, drained_m3);
  return {lake_level_m, start_s, Curve(drained_m3)};
}

}  // namespace tocsin

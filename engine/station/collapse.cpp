#include "engine/station/collapse.hpp"

#include <algorithm>
#include <cmath>

namespace tocsin {
namespace {

constexpr double kLeastHead = 0.1;  // m

double level_of(const LibraryEntry& entry) { return entry.scenario.lake_level_m; }

double change_in(const LibraryEntry& entry, std::size_t sensor, double time_s) {
  const std::vector<float>& trace = entry.sensor_levels_m[sensor];
  const double position = time_s / entry.sample_interval_s;
  if (position <= 0) return 0;
  if (position >= static_cast<double>(trace.size() - 1)) return trace.back() - trace.front();
  const auto before = static_cast<std::size_t>(position);
  return std::lerp(double{trace[before]}, double{trace[before + 1]}, position - before) -
         trace.front();
}

// A place that either flood reaches counts as reached.
Impact blend(const Impact& low, const Impact& high, double weight) {
  Impact impact = high.arrival_s ? high : low;
  if (low.arrival_s && high.arrival_s) {
    impact.arrival_s = std::lerp(*low.arrival_s, *high.arrival_s, weight);
    impact.peak_s = std::lerp(low.peak_s, high.peak_s, weight);
    impact.hazard = std::max(low.hazard, high.hazard);
  }
  impact.max_depth_m = std::lerp(low.max_depth_m, high.max_depth_m, weight);
  impact.max_speed_m_s = std::lerp(low.max_speed_m_s, high.max_speed_m_s, weight);
  return impact;
}

}  // namespace

Collapse::Collapse(const Library& library, double lake_level_m, double floor_m) {
  const auto above = std::ranges::lower_bound(library, lake_level_m, {}, level_of);
  high_ = above == library.end() ? &library.back() : &*above;
  low_ = high_;
  if (high_ != &library.front() && lake_level_m < level_of(*high_)) {
    low_ = high_ - 1;
    weight_ = (lake_level_m - level_of(*low_)) / (level_of(*high_) - level_of(*low_));
  } else {
    height_scale_ = std::max(lake_level_m - floor_m, kLeastHead) /
                    std::max(level_of(*high_) - floor_m, kLeastHead);
    time_scale_ = 1 / std::sqrt(height_scale_);
  }
}

std::vector<Impact> Collapse::places() const {
  std::vector<Impact> impacts;
  impacts.reserve(low_->places.size());
  for (std::size_t place = 0; place < low_->places.size(); ++place) {
    Impact impact = blend(low_->places[place], high_->places[place], weight_);
    if (impact.arrival_s) {
      *impact.arrival_s *= time_scale_;
      impact.peak_s *= time_scale_;
      impact.max_depth_m *= height_scale_;
      impact.max_speed_m_s /= time_scale_;
    }
    impacts.push_back(impact);
  }
  return impacts;
}

double Collapse::change_m(std::size_t sensor, double time_s) const {
  const double library_s = time_s / time_scale_;
  return height_scale_ * std::lerp(change_in(*low_, sensor, library_s),
                                   change_in(*high_, sensor, library_s), weight_);
}

double Collapse::end_s(std::size_t sensor) const {
  return static_cast<double>(low_->sensor_levels_m[sensor].size() - 1) * step_s();
}

double Collapse::greatest_change_m(std::size_t sensor, double time_s) const {
  double greatest_m = 0;
  for (int sample = 0; sample * step_s() <= std::min(time_s, end_s(sensor)); ++sample) {
    greatest_m = std::max(greatest_m, std::abs(change_m(sensor, sample * step_s())));
  }
  return greatest_m;
}

double Collapse::response_s(std::size_t sensor, double size_m) const {
  for (int sample = 0; sample * step_s() < end_s(sensor); ++sample) {
    if (std::abs(change_m(sensor, sample * step_s())) > size_m) return sample * step_s();
  }
  return end_s(sensor);
}

}  // namespace tocsin

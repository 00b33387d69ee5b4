#include "engine/station/lake.hpp"

#include <algorithm>
#include <cmath>

#include "engine/forecast/starting_water.hpp"
#include "engine/mesh/locator.hpp"

namespace tocsin {
namespace {

constexpr int kLevelSteps = 8;
constexpr int kStripsPerSegment = 64;
constexpr double kGravity = 9.81;

}  // namespace

Lake::Lake(const Valley& valley)
    : lowest_level_m_(valley.reservoir->lowest_level_m),
      level_step_m_((valley.reservoir->highest_level_m - lowest_level_m_) / kLevelSteps),
      floor_m_(lowest_level_m_) {
  const Basin basin(valley.mesh, valley.dam);
  for (int step = 0; step <= kLevelSteps; ++step) {
    const double level_m = lowest_level_m_ + step * level_step_m_;
    areas_m2_.push_back(std::max(1.0, lake_size(basin, *valley.reservoir, level_m).area_m2));
  }

  const Polyline& line = valley.dam->line;
  std::vector<Point> middles;
  std::vector<double> widths_m;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point stride = (1.0 / kStripsPerSegment) * (line[i] - line[i - 1]);
    for (int strip = 0; strip < kStripsPerSegment; ++strip) {
      middles.push_back(line[i - 1] + (strip + 0.5) * stride);
      widths_m.push_back(length(stride));
    }
  }
  const std::vector<CellIndex> cells = locate(valley.mesh, middles);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] == kNone) continue;
    dam_.push_back({widths_m[i], valley.mesh.bed_m(cells[i])});
    floor_m_ = std::min(floor_m_, dam_.back().bed_m);
  }
}

double Lake::area_m2(double level_m) const {
  if (level_step_m_ <= 0) return areas_m2_.front();
  const double steps =
      std::clamp<double>((level_m - lowest_level_m_) / level_step_m_, 0, kLevelSteps);
  const int below = std::min(static_cast<int>(steps), kLevelSteps - 1);
  return std::lerp(areas_m2_[below], areas_m2_[below + 1], steps - below);
}

double Lake::width_at_dam_m(double level_m) const {
  double width_m = 0;
  for (const Strip& strip : dam_) width_m += strip.bed_m < level_m ? strip.width_m : 0;
  return width_m;
}

double Lake::collapse_outflow_m3_s(double level_m) const {
  double outflow_m3_s = 0;
  for (const Strip& strip : dam_) {
    const double head_m = std::max(0.0, level_m - strip.bed_m);
    outflow_m3_s += 8.0 / 27 * head_m * std::sqrt(kGravity * head_m) * strip.width_m;
  }
  return outflow_m3_s;
}

}  // namespace tocsin

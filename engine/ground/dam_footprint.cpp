#include "engine/ground/dam_footprint.hpp"

#include <algorithm>
#include <vector>

#include "engine/ground/flood_fill.hpp"

namespace tocsin {
namespace {

constexpr double kMaxRiverSlope = 0.1;     // any steeper fall from the crest is the dam's own face
constexpr double kMinRidgeFraction = 0.6;  // of the head; a lower ridge is not the dam
constexpr double kCutSlope = 1;            // of the cut, at the dam's ends

Point left_of(Point along) { return 1 / length(along) * Point{-along.y, along.x}; }

}  // namespace

DamFootprint::DamFootprint(const Ground& ground, const Dam& dam, const Reservoir& reservoir)
    : heights_(&ground.heights),
      dam_(dam),
      downstream_(left_of(dam.line.back() - dam.line.front())),
      search_distance_m_(std::max(length(dam.line), 6 * ground.heights.pixel_m)) {
  const Raster& heights = ground.heights;
  for (std::size_t i = 1; i < dam.line.size(); ++i) {
    const Point piece = dam.line[i] - dam.line[i - 1];
    const int steps = static_cast<int>(2 * length(piece) / heights.pixel_m) + 1;
    for (int step = 0; step < steps; ++step)
      points_.push_back(dam.line[i - 1] + 1.0 * step / steps * piece);
  }
  // The lake is on the side where its water first comes near the dam.
  const Point middle = points_[points_.size() / 2];
  Point shore = reservoir.point;
  priority_flood(heights, pixel_beside(heights, shore, dam.line), barriers(ground, dam.line),
                 [&](Pixel pixel, Pixel /*from*/) {
                   if (length(heights.centre(pixel) - middle) < length(shore - middle))
                     shore = heights.centre(pixel);
                   return heights.values[pixel] < reservoir.level_m + 1 &&
                          length(shore - middle) > search_distance_m_ / 4;
                 });
  if (dot(shore - middle, downstream_) > 0) downstream_ = -1 * downstream_;

  double crest_at_m = 0;
  for (int step = 1; step * heights.pixel_m / 2 <= search_distance_m_ / 4; ++step) {
    for (const double at_m : {step * heights.pixel_m / 2, -step * heights.pixel_m / 2}) {
      if (lowest_m(at_m) > lowest_m(crest_at_m)) crest_at_m = at_m;
    }
  }
  crest_offset_m_ = std::abs(crest_at_m);
  to_m_ = toe_m(crest_at_m, 1);
  from_m_ = std::min(toe_m(crest_at_m, -1), 0.0);
  foot_m_ = lowest_m(to_m_);
  const double ridge_m = lowest_m(crest_at_m) - foot_m_;
  if (dam_.crest_level_m >= kNoCrest) dam_.crest_level_m = foot_m_ + ridge_m;
  shows_dam_ =
      foot_m_ < reservoir.level_m && ridge_m > kMinRidgeFraction * (reservoir.level_m - foot_m_);
  if (!shows_dam_) foot_m_ = lowest_m(0);
}

double DamFootprint::lowest_m(double downstream_m) const {
  double lowest = Box::kFar;
  for (const Point point : points_)
    lowest = std::min(lowest, heights_->at(point + downstream_m * downstream_));
  return lowest;
}

double DamFootprint::toe_m(double crest_at_m, double direction) const {
  const auto score = [&](double away_m) {
    return -lowest_m(crest_at_m + direction * away_m) - kMaxRiverSlope * away_m;
  };
  double best_m = 0;
  for (int step = 1; step * heights_->pixel_m / 2 <= search_distance_m_; ++step) {
    if (const double away_m = step * heights_->pixel_m / 2; score(away_m) > score(best_m))
      best_m = away_m;
  }
  return crest_at_m + direction * best_m;
}

void DamFootprint::remove_dam(Raster& heights) const {
  std::vector<double> section_m;
  for (const Point point : points_) {
    const double to_end_m =
        std::min(length(point - dam_.line.front()), length(point - dam_.line.back()));
    const double bank_m =
        dam_.crest_level_m - kCutSlope * std::max(to_end_m - heights.pixel_m, 0.0);
    section_m.push_back(std::max(heights.at(point + to_m_ * downstream_), bank_m));
  }
  // A flat crest has no slope to tell where it ends, so the cut goes on until it meets the lake.
  const double start_m = std::min(from_m_, -to_m_ / 2) - 2 * heights.pixel_m;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    for (int step = 0; start_m + step * heights.pixel_m / 2 <= to_m_; ++step) {
      float& height = heights.values[heights.nearest(
          points_[i] + (start_m + step * heights.pixel_m / 2) * downstream_)];
      height = std::min(height, static_cast<float>(section_m[i]));
    }
  }
}

}  // namespace tocsin

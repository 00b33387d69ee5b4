#include "engine/ground/river_course.hpp"

#include <algorithm>

#include "engine/ground/flood_fill.hpp"

namespace tocsin {
namespace {

constexpr double kLongestWayMetres = 250;

Pixel foot_of(const Ground& ground, const Dam& dam, Point lake) {
  const Raster& heights = ground.heights;
  Point lowest = midpoint({dam.line.front(), dam.line.back()});
  Point downstream;
  double lowest_m = Box::kFar;
  const bool lake_on_left = cross(dam.line.back() - dam.line.front(), lake - dam.line.front()) > 0;
  for (std::size_t end = 1; end < dam.line.size(); ++end) {
    const Point piece = dam.line[end] - dam.line[end - 1];
    const int steps = static_cast<int>(length(piece) / heights.pixel_m) + 1;
    for (int i = 0; i < steps; ++i) {
      const Point point = dam.line[end - 1] + (i + 0.5) / steps * piece;
      if (!ground.covers(point) || heights.at(point) >= lowest_m) continue;
      lowest = point;
      lowest_m = heights.at(point);
      downstream = (lake_on_left ? 1 : -1) / length(piece) * Point{piece.y, -piece.x};
    }
  }
  return pixel_beside(heights, lowest + heights.pixel_m / 2 * downstream, dam.line);
}

double pond_width_m(const Raster& heights, Point bottom, Point across, double level_m) {
  double width_m = 0;
  for (const double side : {-1, 1}) {
    double reach_m = heights.pixel_m / 2;
    while (reach_m < kLongestWayMetres && heights.at(bottom + side * reach_m * across) < level_m)
      reach_m += heights.pixel_m / 2;
    width_m += reach_m;
  }
  return width_m;
}

Closure closure_at(const Ground& ground, Pixel bottom, Pixel sill) {
  const Raster& heights = ground.heights;
  const double spill_m = heights.values[sill];
  Closure closure{heights.centre(bottom), heights.values[bottom], spill_m};
  closure.sill = heights.centre(sill);
  double shortest_m = kLongestWayMetres;
  heights.for_each_within(around(closure.bottom, kLongestWayMetres), [&](Pixel pixel) {
    const Segment way{closure.bottom, heights.centre(pixel)};
    if (heights.values[pixel] >= closure.bottom_m || !ground.covered[pixel] ||
        length(way) >= shortest_m)
      return;
    closure.way_through = way;
    shortest_m = length(way);
  });
  if (!closure.way_through) return closure;
  const Point way = closure.way_through->to - closure.bottom;
  closure.crest = highest_point(heights, {closure.bottom, closure.bottom + way});
  closure.width_m = pond_width_m(heights, closure.bottom, 1 / length(way) * Point{-way.y, way.x},
                                 closure.bottom_m + (spill_m - closure.bottom_m) / 4);
  return closure;
}

}  // namespace

double height_noise_m(const Ground& ground, double survey_pixel_m) {
  constexpr double kLeastMetres = 1.5;
  constexpr double kPerPixelMetre = 0.15;
  return kLeastMetres + kPerPixelMetre * std::max(survey_pixel_m, ground.heights.pixel_m);
}

bool has_lower_ground(const Ground& ground, Point point, double level_m) {
  bool found = false;
  ground.heights.for_each_within(around(point, kLongestWayMetres), [&](Pixel pixel) {
    found = found || (ground.covered[pixel] && ground.heights.values[pixel] < level_m);
  });
  return found;
}

// A priority flood runs down the river, and climbs only to fill a pond.
RiverCourse follow_river(const Ground& ground, const Dam& dam, Point lake, double survey_pixel_m,
                         const std::function<bool(Point)>& within) {
  const Raster& heights = ground.heights;
  const double least_depth_m = height_noise_m(ground, survey_pixel_m);
  RiverCourse course;
  Pixel bottom = foot_of(ground, dam, lake);
  Pixel sill = bottom;
  const auto end_pond = [&] {
    if (heights.values[sill] - heights.values[bottom] > least_depth_m)
      course.closures.push_back(closure_at(ground, bottom, sill));
  };
  priority_flood(heights, bottom, barriers(ground, dam.line), [&](Pixel pixel, Pixel /*from*/) {
    if (heights.values[pixel] <= heights.values[bottom]) {
      end_pond();
      bottom = sill = pixel;
    }
    if (heights.values[pixel] > heights.values[sill]) sill = pixel;
    if (ground.on_data_edge(pixel)) course.end = pixel;
    return !course.end && within(heights.centre(bottom));
  });
  end_pond();
  return course;
}

}  // namespace tocsin

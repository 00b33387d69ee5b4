#include "io/files/site/river_warnings.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/core/format.hpp"
#include "engine/ground/river_course.hpp"
#include "io/base/text/strings.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMostDescribed = 8;
constexpr double kUsualClearance = 0.8;  // of a deck's height

double depth_m(const Closure& closure) { return closure.spill_m - closure.bottom_m; }

/// A point as the site file must have it, which need not be on the mesh's map.
std::string written(Point point, const SiteProjection& projection) {
  if (length(projection(point) - point) < 0.1)
    return fmt::format("[{:.1f}, {:.1f}]", point.x, point.y);
  const Point degrees = Projection(projection.crs(), kLongitudeLatitude)(point);
  return fmt::format("[{:.6f}, {:.6f}]", degrees.x, degrees.y);
}

std::string whereabouts(Point point, const Valley& valley) {
  if (valley.places.empty()) return to_string(point);
  const auto distance_m = [&](const Place& place) { return length(place.position - point); };
  const Place& nearest = *std::ranges::min_element(valley.places, {}, distance_m);
  return fmt::format("{}, {} from {}", to_string(point), whole(distance_m(nearest), "m"),
                     in_quotes(nearest.name));
}

std::string describe(const Closure& closure, const Valley& valley,
                     const SiteProjection& projection) {
  if (!closure.way_through) {
    return fmt::format(
        "the river runs into a hollow at {}, which fills {:.1f} m deep before it spills at {}; if "
        "its floor at {:.1f} m stands for no data, set terrain.valid_range",
        whereabouts(closure.bottom, valley), depth_m(closure), to_string(closure.sill),
        closure.bottom_m);
  }
  return fmt::format(
      "the raster closes the valley at {}, and holds the river {:.1f} m deep. If a bridge or a "
      "culvert is there, add it with its true size, to one list above the site file's first table: "
      "opening = [{{ line = [{}, {}], width = {:.0f}, height = {:.1f}, invert_level = {:.2f} }}]",
      whereabouts(closure.crest, valley), depth_m(closure),
      written(closure.way_through->from, projection), written(closure.way_through->to, projection),
      closure.width_m, kUsualClearance * depth_m(closure), closure.bottom_m);
}

std::vector<std::string> describe_closures(std::vector<Closure> closures, const Valley& valley,
                                           const SiteProjection& projection) {
  std::ranges::stable_sort(closures, std::greater(), depth_m);
  std::vector<std::string> warnings;
  std::string others;
  for (const Closure& closure : closures) {
    if (warnings.size() < kMostDescribed) {
      warnings.push_back(describe(closure, valley, projection));
    } else {
      others += " " + to_string(closure.way_through ? closure.crest : closure.bottom);
    }
  }
  if (!others.empty()) warnings.push_back("the river is also held, less deeply, at" + others);
  return warnings;
}

}  // namespace

std::vector<std::string> river_warnings(const Ground& ground, double survey_pixel_m,
                                        const FloodEnvelope& envelope, const Valley& valley,
                                        const SiteProjection& projection) {
  const RiverCourse course =
      follow_river(ground, *valley.dam, valley.reservoir->point, survey_pixel_m,
                   [&](Point point) { return envelope.holds(point); });
  std::vector<std::string> warnings = describe_closures(course.closures, valley, projection);
  if (!course.end) return warnings;
  const double below_m =
      ground.heights.values[*course.end] - height_noise_m(ground, survey_pixel_m);
  std::vector<std::string> cut_off;
  for (const Place& place : valley.places) {
    if (!envelope.holds(place.position) && has_lower_ground(ground, place.position, below_m))
      cut_off.push_back(place.id);
  }
  if (!cut_off.empty()) {
    warnings.push_back(fmt::format(
        "the river ends at {}, where the raster's data do, so no flood reaches these places on "
        "lower ground: {}; if they are downstream, fill the gap or extend the raster",
        to_string(ground.heights.centre(*course.end)), abbreviated_list(cut_off)));
  }
  return warnings;
}

}  // namespace tocsin

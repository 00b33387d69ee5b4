#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/breach/dam.hpp"
#include "engine/ground/raster.hpp"

namespace tocsin {

/// A place where the river would pond before it could go on.
struct Closure {
  Point bottom;  ///< of the pond
  double bottom_m = 0;
  double spill_m = 0;
  /// From the bottom to lower ground, if that is near, as it is beyond a bank or a bridge's deck.
  std::optional<Segment> way_through;
  Point crest;         ///< the highest point of that way
  double width_m = 0;  ///< of the pond, a quarter of the way up
  Point sill;          ///< over which the pond spills
};

struct RiverCourse {
  std::vector<Closure> closures;
  std::optional<Pixel> end;  ///< where it leaves the raster's data, if it was followed that far
};

/// A smaller difference in height is within the noise of a raster, which grows with its pixels.
double height_noise_m(const Ground& ground, double survey_pixel_m);

/// Whether some ground near `point` is below `level_m`.
bool has_lower_ground(const Ground& ground, Point point, double level_m);

/// Follows the river from the foot of the dam to the raster's edge, or for as long as `within`
/// holds. `lake` is any point behind the dam. `survey_pixel_m` is the raster's own size of pixel.
RiverCourse follow_river(const Ground& ground, const Dam& dam, Point lake, double survey_pixel_m,
                         const std::function<bool(Point)>& within);

}  // namespace tocsin

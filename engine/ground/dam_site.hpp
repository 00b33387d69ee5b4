#pragma once

#include <optional>

#include "engine/forecast/valley.hpp"
#include "engine/ground/raster.hpp"

namespace tocsin {

/// A first guess at a site, for a person to correct.
struct DamSite {
  Dam dam;
  Reservoir reservoir;
  Point far_in_lake;
  Polyline river;  ///< from the dam down to the raster's edge
};

/// With `height_m`, a dam that high is put across the valley at `position`. Without, the raster is
/// taken to show one, with `position` on its crest. Throws InputError if no lake would stand there.
DamSite find_dam_site(const Ground& ground, Point position, std::optional<double> height_m);

}  // namespace tocsin

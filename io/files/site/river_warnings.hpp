#pragma once

#include <string>
#include <vector>

#include "engine/forecast/valley.hpp"
#include "engine/ground/flood_envelope.hpp"
#include "io/files/gis/projection.hpp"

namespace tocsin {

/// Follows the river below the dam, and warns of where it ponds, with the [[opening]] that would
/// let it pass, and of an end that cuts places off. `survey_pixel_m` is the raster's own size of
/// pixel.
std::vector<std::string> river_warnings(const Ground& ground, double survey_pixel_m,
                                        const FloodEnvelope& envelope, const Valley& valley,
                                        const SiteProjection& projection);

}  // namespace tocsin

#pragma once

// Each gives the bytes of a file. An empty `crs` is none.

#include <array>
#include <cstdint>
#include <string>

#include "engine/ground/raster.hpp"

namespace tocsin {

/// With -9999 for no data.
std::string geotiff(const Raster& raster, const std::string& crs, const std::string& unit);

/// The outline of the pixels that have data; in longitude and latitude, if there is a CRS.
std::string geojson_outline(const Raster& raster, const std::string& crs);

using Rgb = std::array<std::uint8_t, 3>;
/// As a data: URL, with a colour for each pixel of the grid.
std::string png_url(const PixelGrid& grid, const std::vector<Rgb>& colours);

}  // namespace tocsin

#include "io/files/site/terrain_source.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "engine/core/error.hpp"
#include "engine/core/format.hpp"
#include "io/base/text/file.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/text/units.hpp"
#include "io/files/site/land_use.hpp"
#include "io/files/site/site_tables.hpp"
#include "io/files/terrain/mesh_file.hpp"

namespace tocsin {
namespace {

constexpr double kWidestSeamPixels = 5;
constexpr double kWidestSeamM = 10;  // if that is wider

PixelGrid bounded_grid(Box box, double pixel_m, double max_pixels = kMaxPixelsHeld) {
  const Point span = box.high - box.low;
  return PixelGrid::over(box, std::max({pixel_m, std::sqrt(span.x * span.y / max_pixels),
                                        (span.x + span.y) / max_pixels}));
}

std::string describe_markers(const std::vector<HeightMarker>& markers) {
  std::vector<std::string> values;
  std::int64_t pixels = 0;
  for (const HeightMarker& marker : markers) {
    values.push_back(fmt::format("{}", marker.value));
    pixels += marker.pixels;
  }
  return fmt::format(" has pits or spikes with sheer sides where it holds {}; {} taken as no data",
                     abbreviated_list(values),
                     pixels == 1 ? "that pixel is" : fmt::format("those {} pixels are", pixels));
}

Ground ground_from(Raster raster, const std::filesystem::path& file, double widest_seam_m = 0) {
  try {
    return Ground(std::move(raster), widest_seam_m);
  } catch (const InputError& error) {
    refuse_file(file, error.what());
  }
}

std::array<double, 2> valid_heights_m(const SettingsTable& table) {
  constexpr double kFarthestM = 9000;  // of any ground from sea level
  if (!table.has("valid_range")) return {-kFarthestM, kFarthestM};
  const std::vector<double> range =
      table.numbers("valid_range", 2, {-kFarthestM, kFarthestM, "m"}, "[low, high]");
  if (range[0] >= range[1]) table.refuse("valid_range", "needs the lower height first");
  return {range[0], range[1]};
}

std::string checked_crs(const SettingsTable& table) {
  std::string crs = table.text("crs", "");
  try {
    if (lower_case(crs) != "local") Projection(crs, kLongitudeLatitude);
  } catch (const InputError& error) {
    table.refuse("crs", error.what());
  }
  return lower_case(crs) == "local" ? "" : crs;
}

}  // namespace

TerrainSource::TerrainSource(const Setting& root, std::filesystem::path folder, Site& site)
    : table_(root, "terrain"),
      settings_(root.find("terrain")),
      folder_(std::move(folder)),
      site_(site) {
  const SettingsTable identity(root, "site");
  const std::string site_crs = checked_crs(identity);
  const std::filesystem::path& file = file_ =
      site.sources.emplace_back(table_.path("file", folder_));
  if (auto mesh = read_mesh(file)) {
    site.valley.mesh = std::move(*mesh);
    const Box extent = site.valley.mesh.extent();
    const std::string crs = table_.has("crs") ? checked_crs(table_) : site_crs;
    if (metric_crs(crs, extent.low) != crs)
      (table_.has("crs") ? table_ : identity)
          .refuse("crs", "is not in true metres, as a mesh must be");
    for (const char* key : {"height_unit", "valid_range"}) {
      if (table_.has(key)) table_.refuse(key, "applies only to a raster");
    }
    projection_ = SiteProjection(site_crs.empty() ? crs : site_crs, crs, extent);
  } else {
    open_raster(file, site_crs);
  }
  site.valley.crs = projection_.crs();
}

void TerrainSource::open_raster(const std::filesystem::path& file, const std::string& site_crs) {
  RasterFile& raster = raster_.emplace(file);
  if (table_.has("crs")) {
    raster.assume_crs(checked_crs(table_));
  } else if (raster.crs().empty() && raster.looks_like_degrees()) {
    raster.assume_crs(kLongitudeLatitude);
    guessed_degrees_ = true;
    site_.warnings.push_back(file.string() +
                             " names no coordinate system, and its size fits only longitude and "
                             "latitude; terrain.crs says so, or otherwise");
  } else if (raster.crs().empty()) {
    raster.assume_crs(site_crs);
  }
  const std::string written_crs = site_crs.empty() ? raster.crs() : site_crs;
  const std::string crs =
      metric_crs(written_crs, Projection(raster.crs(), written_crs)(raster.middle()));
  grid_ = raster.grid_in(crs);
  projection_ = SiteProjection(written_crs, crs, grid_.extent());

  if (!table_.has("height_unit") && !raster.height_unit_m()) {
    table_.refuse(
        "height_unit",
        R"(must be "m" or "ft": )" +
            (raster.unit_name().empty()
                 ? "the raster's map is in feet, and it does not say what its heights are in"
                 : fmt::format("{} gives its heights in {}, which is no known unit of length",
                               file.string(), in_quotes(raster.unit_name()))));
  }
  height_unit_m_ = table_.choice<double>(
      "height_unit",
      {{"m", 1}, {"ft", 0.3048}, {"us-ft", kUsFootM}, {"dm", 0.1}, {"cm", 0.01}, {"mm", 0.001}},
      raster.height_unit_m());
  if (const auto markers =
          raster.hide_false_heights(grid_.pixel_m, height_unit_m_, valid_heights_m(table_));
      !markers.empty())
    site_.warnings.push_back(file.string() + describe_markers(markers));
  site_.terrain = {grid_, [raster, crs, unit_m = height_unit_m_](const PixelGrid& window) {
                     return raster.read(window, crs, unit_m);
                   }};
}

Ground TerrainSource::ground(double pixel_m, double max_pixels) const {
  if (!raster_) {
    const Mesh& mesh = site_.valley.mesh;
    return ground_from(bed_of(mesh, bounded_grid(mesh.extent(), pixel_m)), file_);
  }
  Ground ground = ground_from(site_.terrain.read(bounded_grid(grid_.extent(), pixel_m, max_pixels)),
                              file_, std::max(kWidestSeamPixels * grid_.pixel_m, kWidestSeamM));
  const std::string divided =
      file_.string() + " is divided by a strip of no data, which no flood crosses";
  const auto says_so = [&](const std::string& warning) { return warning.starts_with(divided); };
  if (const std::vector<Point> parts = ground.separate_parts();
      parts.size() > 1 && std::ranges::none_of(site_.warnings, says_so)) {
    site_.warnings.push_back(fmt::format("{}: {} and {} are on different sides; fill the strip",
                                         divided, to_string(parts[0]), to_string(parts[1])));
  }
  return ground;
}

void TerrainSource::read_roughness() {
  const Setting* classes = settings_->find("manning_classes");
  if (!table_.holds_text("manning")) {
    site_.valley.manning = table_.number("manning", kRoughnesses);
    // One value from the command line may stand in for a site's land use.
    if (classes != nullptr && !settings_->find("manning")->from_command_line)
      table_.refuse("manning_classes", "needs terrain.manning to name a raster of classes");
    return;
  }
  const std::filesystem::path file = site_.sources.emplace_back(table_.path("manning", folder_));
  if (!exists(file))
    table_.refuse("manning", "needs a number without quotes, or a raster; there is no file " +
                                 in_quotes(file.string()));
  RasterFile source(file);
  if (source.crs().empty()) source.assume_crs(raster_ ? raster_->crs() : projection_.crs());
  const std::string& crs = projection_.crs();
  const Box box = raster_ ? grid_.extent() : site_.valley.mesh.extent();
  const PixelGrid own = source.grid_over(box, crs);
  const PixelGrid grid = bounded_grid(own.extent(), own.pixel_m);
  Raster raster = source.read_nearest(grid, crs);
  if (classes != nullptr) {
    const bool named = table_.holds_text("manning_classes");
    LandUseTable(*classes, named ? table_.path("manning_classes", folder_) : "", site_.sources)
        .apply(raster, file);
  }
  std::ranges::replace_if(
      raster.values, [](float value) { return value <= -99 || value >= 9999; }, NAN);
  if (std::ranges::all_of(raster.values, [](float value) { return std::isnan(value); }))
    refuse_file(file, "it has no data on the terrain; check its coordinate system");
  const std::vector<float>& values = roughness_.emplace(std::move(raster)).heights.values;
  if (const auto [lowest, highest] = std::ranges::minmax(values); lowest < 0 || highest > 1)
    refuse_file(file, fmt::format("its values go from {} to {}, but Manning's n lies between 0 and "
                                  "1; if they are classes of land use, set terrain.manning_classes",
                                  lowest, highest));
  site_.valley.manning =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

void TerrainSource::assign_cell_roughness() {
  if (!roughness_) return;
  Valley& valley = site_.valley;
  int uncovered = 0;
  for (CellIndex cell = 0; cell < valley.mesh.cell_count(); ++cell) {
    valley.cell_manning.push_back(
        static_cast<float>(mean_under(valley.mesh, cell, roughness_->heights)));
    const Pixel pixel = roughness_->heights.nearest(valley.mesh.centroid(cell));
    uncovered += roughness_->covered[pixel] ? 0 : 1;
  }
  if (uncovered > 0)
    site_.warnings.push_back(fmt::format(
        "{} cells lie off the roughness raster, and take its nearest value", uncovered));
}

}  // namespace tocsin

#include "io/site/site.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "engine/forecast/regrid.hpp"
#include "engine/forecast/survey.hpp"
#include "io/site/breach_table.hpp"
#include "io/site/keys.hpp"
#include "io/site/places.hpp"
#include "io/site/tables.hpp"
#include "io/terrain/terrain.hpp"

namespace tocsin {
namespace {

namespace fs = std::filesystem;

constexpr double kMaxSeriesValues = 2e7;
constexpr std::size_t kMaxEntries = 1000;  ///< of each array of tables

std::vector<Section> entries(const Setting& root, const std::string& name) {
  std::vector<Section> sections = Section::each(root, name);
  if (sections.size() > kMaxEntries) {
    root.refuse(fmt::format("more than {} [[{}]] tables", kMaxEntries, name));
  }
  return sections;
}

std::vector<std::string> station_needs(const Setting& root, const Valley& valley) {
  std::vector<std::string> needs;
  if (!valley.dam) needs.emplace_back("a [dam]");
  if (valley.dam && !Section(root, "dam").has("crest_level")) needs.emplace_back("dam.crest_level");
  if (!valley.reservoir) needs.emplace_back("a [reservoir]");
  if (valley.places.empty()) needs.emplace_back("places (places.file)");
  if (valley.sensors.empty()) needs.emplace_back("a [[sensor]]");
  return needs;
}

void resample_if_asked(const Section& terrain, Valley& valley) {
  const std::optional<double> cell_size_m = read_cell_size(terrain);
  try {
    regrid(valley, cell_size_m);
  } catch (const InputError& error) {
    terrain.refuse("cell_size", fmt::format("needs another value: {}", error.what()));
  }
}

/// The checks that need the whole site, and the breach, whose usual size does.
void check_whole(const Setting& root, Site& site) {
  const Valley& valley = site.valley;
  const double probes = std::max<double>(1, valley.places.size() + valley.sensors.size());
  if (probes * valley.horizon_s / valley.series_interval_s > kMaxSeriesValues) {
    Section(root, "forecast")
        .refuse("series_interval",
                fmt::format("of {} s would give more than {:.0f} values; lengthen it",
                            valley.series_interval_s, kMaxSeriesValues));
  }
  try {
    for (std::string& warning : survey(valley)) site.warnings.push_back(std::move(warning));
  } catch (const InputError& error) {
    root.refuse(error.what());
  }
  site.valley.breach = read_breach(Section(root, "breach"), valley);
}

}  // namespace

Site read_site(const fs::path& file, const std::vector<std::string>& overrides) {
  Site site{.sources = {file}};
  Setting root = read_settings(file, site.warnings);
  for (const std::string& assignment : overrides) override_setting(root, assignment);
  check_keys(root);

  Valley& valley = site.valley;
  const Section terrain(root, "terrain");
  read_identity(Section(root, "site"), valley);
  valley.manning = read_manning(terrain);
  read_run(root, valley);
  if (const Section dam(root, "dam"); dam.exists()) valley.dam = read_dam(dam);
  if (const Section reservoir(root, "reservoir"); reservoir.exists()) {
    valley.reservoir = read_reservoir(reservoir, site.warnings);
  }
  for (const Section& water : entries(root, "water")) valley.water.push_back(read_water(water));

  site.sources.push_back(terrain.path("file", file.parent_path()));
  valley.mesh = read_terrain(site.sources.back());
  for (const Section& boundary : entries(root, "boundary")) {
    valley.boundaries.push_back(read_boundary(boundary, valley.mesh));
  }
  valley.sensors = read_sensors(entries(root, "sensor"), valley.mesh);
  if (const Section places(root, "places"); places.exists()) {
    site.sources.push_back(places.path("file", file.parent_path()));
    valley.places = read_places(site.sources.back(), valley.mesh, site.warnings);
  }
  resample_if_asked(terrain, valley);
  check_whole(root, site);
  site.station_needs = station_needs(root, valley);
  if (site.station_needs.empty() && !Section(root, "reservoir").has("max_release")) {
    site.warnings.emplace_back(
        "reservoir.max_release is not set, so a station would take a gate release for a failure");
  }
  return site;
}

Site override_valley(Valley valley, const fs::path& file,
                     const std::vector<std::string>& overrides) {
  Setting root{.origin = file.string()};
  for (const std::string& assignment : overrides) override_setting(root, assignment);
  const auto refuse_fixed = [](const Setting& setting) {
    setting.refuse("that key is fixed in a valley file; set it on the site file");
  };
  for (const Setting& table : root.items) {
    if (table.key == "sensor" || table.key == "water" || table.key == "boundary")
      refuse_fixed(table);
  }
  check_keys(root);
  for (const Setting& table : root.items) {
    for (const Setting& setting : table.items) {
      const std::string name = table.key + "." + setting.key;
      const bool of_run =
          table.key == "breach" || table.key == "library" || table.key == "forecast";
      const bool of_terrain = table.key == "terrain" && setting.key != "file";
      if (!of_run && !of_terrain && name != "reservoir.level") refuse_fixed(setting);
    }
  }

  Site site{std::move(valley), {file}};
  read_run(root, site.valley);
  const Section terrain(root, "terrain");
  if (terrain.has("manning")) site.valley.manning = read_manning(terrain);
  resample_if_asked(terrain, site.valley);
  if (auto& reservoir = site.valley.reservoir) {
    reservoir->level_m = Section(root, "reservoir").number("level", kLevels, reservoir->level_m);
    cover_todays_level(*reservoir, site.warnings);
  }
  check_whole(root, site);
  return site;
}

}  // namespace tocsin

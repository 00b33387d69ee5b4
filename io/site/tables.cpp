#include "io/site/tables.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "engine/forecast/outline.hpp"
#include "engine/mesh/locator.hpp"
#include "io/site/places.hpp"
#include "io/text/file.hpp"
#include "io/text/ids.hpp"
#include "io/text/strings.hpp"

namespace tocsin {
namespace {

namespace fs = std::filesystem;

constexpr NumberRange kDischarges{0, 1e7, "m³/s"};
constexpr NumberRange kTimes{1e-6, kMaxDuration, "s"};
constexpr double kLeastNoise = 1e-4;  ///< metres; readings are weighed by its inverse

std::string read_id(const Section& section) {
  std::string id = section.text("id");
  if (const auto fault = id_fault(id)) section.refuse("id", *fault);
  return id;
}

/// Where the system has no zone database, any name passes.
bool is_time_zone(const std::string& name) {
  const fs::path zones = "/usr/share/zoneinfo";
  std::error_code ignored;
  if (name.starts_with('/') || name.find('.') != std::string::npos) return false;
  return !fs::exists(zones, ignored) || (fs::is_regular_file(zones / name, ignored) &&
                                         read_first_bytes(zones / name, 4) == "TZif");
}

Sensor read_sensor(const Section& section) {
  Sensor sensor{.id = read_id(section)};
  sensor.kind = section.choice<SensorKind>(
      "kind", {{"reservoir", SensorKind::reservoir}, {"river", SensorKind::river}});
  sensor.position = section.point("position");
  sensor.noise_m = std::max(kLeastNoise, section.number("noise", {0, 10, "m"}, sensor.noise_m));
  sensor.scale = section.number("scale", {-1e6, 1e6}, sensor.scale);
  if (sensor.scale == 0) section.refuse("scale", "cannot be 0");
  sensor.offset_m = section.number("offset", {-1e6, 1e6, "m"}, sensor.offset_m);
  sensor.column = section.text("column", sensor.id);
  if (sensor.column.empty()) section.refuse("column", "is empty");
  return sensor;
}

Method read_method(const Section& forecast, Method method) {
  method.scheme = forecast.choice<Scheme>(
      "scheme",
      {{"hllc", Scheme::hllc}, {"roe", Scheme::roe}, {"llf", Scheme::llf}, {"lba", Scheme::lba}},
      method.scheme);
  method.limiter = forecast.choice<Limiter>(
      "limiter", {{"barth-jespersen", Limiter::barth_jespersen}, {"superbee", Limiter::superbee}},
      method.limiter);
  method.gradient = forecast.choice<Gradient>(
      "gradient", {{"surface", Gradient::surface}, {"depth", Gradient::depth}}, method.gradient);
  return method;
}

}  // namespace

void read_identity(const Section& site, Valley& valley) {
  valley.id = read_id(site);
  valley.name = site.text("name", "");
  if (valley.name.empty()) valley.name = valley.id;
  valley.crs = site.text("crs", "");
  if (lower_case(valley.crs) == "epsg:4326") {
    site.refuse("crs", "is in degrees, which is not supported; the mesh must be in metres");
  }
  valley.time_zone = site.text("time_zone", "");
  if (!valley.time_zone.empty() && !is_time_zone(valley.time_zone)) {
    site.refuse("time_zone",
                in_quotes(valley.time_zone) + " is not a zone such as \"Europe/Paris\"");
  }
}

double read_manning(const Section& terrain) {
  if (terrain.holds_text("manning")) {
    terrain.refuse("manning", "needs a number without quotes; a roughness raster is not supported");
  }
  return terrain.number("manning", {0, 1, "s/m^⅓"});
}

std::optional<double> read_cell_size(const Section& terrain) {
  if (terrain.has("cells") && terrain.word_index("cells", {"square", "graded"}) != 0) {
    terrain.refuse("cells", R"("graded" is not supported; a mesh is resampled to "square" cells)");
  }
  if (!terrain.has("cell_size") && !terrain.has("cells")) return std::nullopt;
  return terrain.number("cell_size", {1e-4, 1e5, "m"});
}

void read_run(const Setting& root, Valley& valley) {
  const Section library(root, "library");
  const double breaches =
      library.number("breaches", {0, kMaxLibraryBreaches}, valley.library_breaches);
  valley.library_breaches = static_cast<int>(breaches);
  if (valley.library_breaches != breaches) library.refuse("breaches", "needs a whole number");

  const Section forecast(root, "forecast");
  valley.method = read_method(forecast, valley.method);
  if (forecast.has("horizon") || valley.horizon_s == 0) {
    valley.horizon_s = forecast.number("horizon", kTimes);
  }
  valley.arrival_depth_m =
      forecast.number("arrival_depth", {1e-6, 100, "m"}, valley.arrival_depth_m);
  valley.series_interval_s = forecast.number("series_interval", kTimes, valley.series_interval_s);
  valley.stepping = forecast.choice<Stepping>(
      "stepping", {{"local", Stepping::local}, {"global", Stepping::global}}, valley.stepping);
}

void cover_todays_level(Reservoir& reservoir, std::vector<std::string>& warnings) {
  const double level_m = reservoir.level_m;
  if (level_m >= reservoir.lowest_level_m && level_m <= reservoir.highest_level_m) return;
  warnings.push_back(
      fmt::format("reservoir.level, {} m, is outside reservoir.level_range, [{}, {}], which is "
                  "widened to hold it",
                  level_m, reservoir.lowest_level_m, reservoir.highest_level_m));
  reservoir.lowest_level_m = std::min(reservoir.lowest_level_m, level_m);
  reservoir.highest_level_m = std::max(reservoir.highest_level_m, level_m);
}

Reservoir read_reservoir(const Section& section, std::vector<std::string>& warnings) {
  const Point point = section.point("point");
  const double level_m = section.number("level", kLevels);
  const std::vector<double> range = section.has("level_range")
                                        ? section.numbers("level_range", 2, kLevels, "[low, high]")
                                        : std::vector{level_m, level_m};
  if (range[0] > range[1]) section.refuse("level_range", "needs the lower level first");
  Reservoir reservoir{point, level_m, range[0], range[1],
                      section.number("max_release", kDischarges, 0)};
  cover_todays_level(reservoir, warnings);
  return reservoir;
}

Dam read_dam(const Section& section) {
  const auto type = section.choice<DamType>(
      "type",
      {{"arch", DamType::arch}, {"gravity", DamType::gravity}, {"embankment", DamType::embankment}},
      DamType::arch);
  // Only a station needs the crest; without one, the dam holds any level.
  return {type, section.points("line", 2), section.number("crest_level", kLevels, kLevels.high)};
}

Water read_water(const Section& section) {
  const double level_m = section.number("level", kLevels);
  const std::vector shapes{section.has("point"), section.has("polygon"), section.has("circle")};
  if (std::count(shapes.begin(), shapes.end(), true) != 1) {
    section.refuse("level", "needs exactly one of point, polygon and circle beside it");
  }
  if (section.has("mound") && !section.has("circle")) section.refuse("mound", "needs a circle");
  if (section.has("point")) return {level_m, section.point("point")};
  if (section.has("polygon")) return {level_m, section.points("polygon", 3)};
  const std::vector<double> circle = section.numbers("circle", 3, kCoordinates, "[x, y, radius]");
  if (circle[2] <= 0) section.refuse("circle", "needs a radius above 0");
  return {level_m, Circle{{circle[0], circle[1]}, circle[2], section.number("mound", kLevels, 0)}};
}

Boundary read_boundary(const Section& section, const Mesh& mesh) {
  Boundary boundary{section.choice<BoundaryKind>("kind", {{"open", BoundaryKind::open},
                                                          {"level", BoundaryKind::level},
                                                          {"discharge", BoundaryKind::discharge},
                                                          {"wall", BoundaryKind::wall}})};
  if (boundary.kind == BoundaryKind::level || boundary.kind == BoundaryKind::discharge) {
    boundary.value =
        section.number("value", boundary.kind == BoundaryKind::level ? kLevels : kDischarges);
  } else if (section.number("value", kCoordinates, 0) != 0) {
    section.refuse("value", R"(applies only to the kinds "level" and "discharge")");
  }
  const Polyline line = section.points("line", 2);
  boundary.faces = outer_faces_along(mesh, line);
  if (boundary.faces.empty()) {
    const Face nearest = nearest_outer_face(mesh, midpoint({line[0], line[1]}));
    section.refuse("line", "runs along no outer edge of the mesh; the nearest is at " +
                               to_string(midpoint(mesh.edge(nearest))));
  }
  return boundary;
}

std::vector<Sensor> read_sensors(const std::vector<Section>& sections, const Mesh& mesh) {
  std::vector<Sensor> sensors;
  std::vector<Point> positions;
  std::set<std::string> ids;
  std::set<std::string> columns;
  for (const Section& section : sections) {
    const Sensor& sensor = sensors.emplace_back(read_sensor(section));
    positions.push_back(sensor.position);
    if (!ids.insert(sensor.id).second)
      section.refuse("id", in_quotes(sensor.id) + " is a duplicate");
    // One instrument read twice would pass for two that agree.
    if (!columns.insert(sensor.column).second) {
      section.refuse("column", in_quotes(sensor.column) + " is another sensor's");
    }
  }
  if (sensors.empty()) return sensors;
  const std::vector<CellIndex> cells = locate(mesh, positions);
  for (std::size_t i = 0; i < sensors.size(); ++i) {
    sensors[i].cell = cells[i];
    if (cells[i] != kNone) continue;
    sections[i].refuse("position", fmt::format("of {} at {}", in_quotes(sensors[i].id),
                                               outside_the_mesh(mesh, positions[i])));
  }
  return sensors;
}

}  // namespace tocsin

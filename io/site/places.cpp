#include "io/site/places.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "engine/forecast/outline.hpp"
#include "engine/mesh/locator.hpp"
#include "io/text/ids.hpp"
#include "io/text/strings.hpp"
#include "io/text/table.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMaxPlaces = 10'000;
constexpr std::size_t kMaxNameBytes = 256;

const ColumnNames kId{"id"};
const ColumnNames kX{"x", "x_m", "x (m)", "x [m]", "easting"};
const ColumnNames kY{"y", "y_m", "y (m)", "y [m]", "northing"};

struct Columns {
  std::size_t id = 0;
  std::size_t x = 0;
  std::size_t y = 0;
  std::optional<std::size_t> name;
  std::optional<std::size_t> population;
};

Place read_place(const TableReader& table, const Columns& columns) {
  Place place{.id = std::string(table.cell(columns.id))};
  if (const auto fault = id_fault(place.id)) table.refuse("the id " + *fault);
  const std::optional<double> x = table.number(columns.x);
  const std::optional<double> y = table.number(columns.y);
  if (!x || !y) table.refuse(fmt::format("place {} has no {}", in_quotes(place.id), x ? "y" : "x"));
  place.position = {*x, *y};
  if (columns.name) place.name = table.cell(*columns.name);
  if (place.name.empty()) place.name = place.id;
  if (place.name.size() > kMaxNameBytes) {
    table.refuse(fmt::format("the name is longer than {} bytes", kMaxNameBytes));
  }
  if (columns.population) place.population = table.count(*columns.population);
  return place;
}

/// As in a row of units under the header.
bool is_metres(std::string_view cell) { return cell == "m" || cell == "(m)" || cell == "[m]"; }

void refuse_gis_layer(const std::filesystem::path& file) {
  constexpr std::array kLayers{".shp", ".gpkg", ".geojson", ".json", ".kml", ".kmz", ".gml"};
  if (std::ranges::count(kLayers, lower_case(file.extension().string())) == 0) return;
  refuse_file(file, "a GIS layer is not supported as places; save it as CSV with id, x and y");
}

}  // namespace

std::string outside_the_mesh(const Mesh& mesh, Point point) {
  return fmt::format("{} is outside the mesh, whose nearest edge is at {}", to_string(point),
                     to_string(midpoint(mesh.edge(nearest_outer_face(mesh, point)))));
}

std::vector<Place> read_places(const std::filesystem::path& file, const Mesh& mesh,
                               std::vector<std::string>& warnings) {
  refuse_gis_layer(file);
  TableReader table(file, {kId, kX, kY});
  if (const auto& warning = table.warning()) warnings.push_back(*warning);
  const Columns columns{table.column(kId).value_or(0), table.column(kX).value_or(0),
                        table.column(kY).value_or(0), table.column({"name"}),
                        table.column({"population"})};

  std::vector<Place> places;
  std::vector<Point> positions;
  std::map<std::string, std::size_t> lines;
  while (table.next_row()) {
    if (places.empty() && is_metres(table.cell(columns.x))) continue;
    if (places.size() == kMaxPlaces) table.refuse(fmt::format("more than {} places", kMaxPlaces));
    const Place& place = places.emplace_back(read_place(table, columns));
    positions.push_back(place.position);
    if (const auto [first, fresh] = lines.emplace(place.id, table.line()); !fresh) {
      table.refuse(fmt::format("duplicate id {}: it is already used on line {}",
                               in_quotes(place.id), first->second));
    }
  }
  if (places.empty()) warnings.push_back(file.string() + " lists no places");

  const std::vector<CellIndex> cells = locate(mesh, positions);
  for (std::size_t i = 0; i < places.size(); ++i) {
    places[i].cell = cells[i];
    if (cells[i] != kNone) continue;
    refuse_line(file, lines[places[i].id],
                fmt::format("place {} at {}", in_quotes(places[i].id),
                            outside_the_mesh(mesh, positions[i])));
  }
  return places;
}

}  // namespace tocsin

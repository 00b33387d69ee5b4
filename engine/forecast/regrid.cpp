#include "engine/forecast/regrid.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/forecast/outline.hpp"
#include "engine/mesh/locator.hpp"
#include "engine/mesh/resample.hpp"

namespace tocsin {
namespace {

/// The mesh's own rectangle, or a square with the area of its median cell.
Point natural_size(const Mesh& mesh) {
  if (const std::optional<Point> size = common_rectangle(mesh)) return *size;
  std::vector<double> areas_m2(mesh.cell_count());
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) areas_m2[cell] = mesh.area_m2(cell);
  const auto middle = areas_m2.begin() + mesh.cell_count() / 2;
  std::ranges::nth_element(areas_m2, middle);
  return {std::sqrt(*middle), std::sqrt(*middle)};
}

/// Each outer face of `grid` takes the boundary of the nearest outer face of `mesh`.
std::vector<Boundary> carried_over(std::vector<Boundary> boundaries, const Mesh& mesh,
                                   const Mesh& grid) {
  if (boundaries.empty()) return {};
  std::map<std::pair<CellIndex, int>, Boundary*> owners;
  for (Boundary& boundary : boundaries) {
    for (const Face face : std::exchange(boundary.faces, {}))
      owners[{face.cell, face.side}] = &boundary;
  }
  const std::vector<Face> outline = outer_faces(mesh);
  for (const Face face : outer_faces(grid)) {
    const Face nearest = nearest_face(mesh, outline, midpoint(grid.edge(face)));
    const auto owner = owners.find({nearest.cell, nearest.side});
    if (owner != owners.end()) owner->second->faces.push_back(face);
  }
  for (std::size_t i = 0; i < boundaries.size(); ++i) {
    if (!boundaries[i].faces.empty()) continue;
    throw InputError("[[boundary]] number " + std::to_string(i + 1) +
                     " would be left with no edge");
  }
  return boundaries;
}

/// A staircase of cells can stick out past the ends of a dam that just spanned the mesh.
void lengthen(Polyline& line, double by_m) {
  const auto push = [&](Point& end, Point from) {
    end = end + by_m / length(end - from) * (end - from);
  };
  push(line.front(), line[1]);
  push(line.back(), line[line.size() - 2]);
}

}  // namespace

void regrid(Valley& valley, std::optional<double> cell_size_m) {
  if (!cell_size_m && (valley.method.scheme != Scheme::lba || is_grid(valley.mesh))) return;
  const Point size = cell_size_m ? Point{*cell_size_m, *cell_size_m} : natural_size(valley.mesh);

  std::vector<Point> points;
  for (const Place& place : valley.places) points.push_back(place.position);
  for (const Sensor& sensor : valley.sensors) points.push_back(sensor.position);
  if (valley.reservoir) points.push_back(valley.reservoir->point);
  Mesh grid = resample(valley.mesh, size, points);

  valley.boundaries = carried_over(std::move(valley.boundaries), valley.mesh, grid);
  valley.mesh = std::move(grid);
  if (valley.dam) lengthen(valley.dam->line, length(size));
  const std::vector<CellIndex> cells = locate(valley.mesh, points);
  auto cell = cells.begin();
  for (Place& place : valley.places) place.cell = *cell++;
  for (Sensor& sensor : valley.sensors) sensor.cell = *cell++;
}

}  // namespace tocsin

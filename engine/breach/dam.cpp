#include "engine/breach/dam.hpp"

#include <algorithm>

namespace tocsin {
namespace {

/// Users draw lines exactly through nodes and centroids. After a tiny shift in a direction that no
/// mesh follows, a line passes clearly to one side of each, so rounding cannot leave a gap in the
/// dam.
Polyline perturbed(Polyline line) {
  double span = 0;
  for (const Point point : line) span = std::max(span, length(point - line.front()));
  const Point offset = 1e-7 * span * Point{0.7548776662, 0.5698402910};
  for (Point& point : line) point = point + offset;
  return line;
}

bool separates(Segment segment, Point a, Point b) {
  const Point along = segment.to - segment.from;
  return (cross(along, a - segment.from) > 0) != (cross(along, b - segment.from) > 0);
}

bool touch(const Box& a, const Box& b) {
  return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

int crossings(Segment path, const Polyline& line) {
  int count = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Segment piece{line[i - 1], line[i]};
    if (separates(piece, path.from, path.to) && separates(path, piece.from, piece.to)) ++count;
  }
  return count;
}

}  // namespace

std::vector<Face> dam_faces(const Mesh& mesh, const Polyline& line) {
  const Polyline dam = perturbed(line);
  Box bounds;
  for (const Point point : dam) bounds = bounds.with(point);
  std::vector<bool> near(mesh.cell_count());
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell)
    near[cell] = touch(mesh.extent(cell), bounds);

  std::vector<Face> faces;
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
    for (Face face{cell, 0}; face.side < mesh.sides(cell); ++face.side) {
      const CellIndex neighbour = mesh.neighbour(face);
      if (neighbour < cell || !(near[cell] || near[neighbour])) continue;
      // Go through the edge's midpoint: a straight link can leave the mesh and miss the dam's end.
      const Point middle = midpoint(mesh.edge(face));
      const int count = crossings({mesh.centroid(cell), middle}, dam) +
                        crossings({middle, mesh.centroid(neighbour)}, dam);
      if (count % 2 == 1) faces.push_back(face);
    }
  }
  return faces;
}

}  // namespace tocsin

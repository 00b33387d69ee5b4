#include "engine/mesh/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace tocsin {
namespace {

/// A cell is degenerate if its area is below this fraction of its longest side squared.
constexpr double kMinAreaRatio = 1e-7;

/// No ground is further from its datum, so such a height is a code for "no data".
constexpr double kBedLimitMetres = 9000;

/// Area, and its first moments about the corner `first`, so that map coordinates cost no digits.
struct Moments {
  double area = 0;
  Point position;
  double bed = 0;
};

Moments moments(const std::vector<Node>& nodes, const Corners& corners, int sides, int first = 0) {
  const Node& apex = nodes[corners[first]];
  Moments sum;
  for (int k = 1; k + 1 < sides; ++k) {
    const Node& b = nodes[corners[first + k]];
    const Node& c = nodes[corners[first + k + 1 < sides ? first + k + 1 : 0]];
    const Point ab = b.position - apex.position;
    const Point ac = c.position - apex.position;
    const double area = cross(ab, ac) / 2;
    sum.area += area;
    sum.position = sum.position + area / 3 * (ab + ac);
    sum.bed += area / 3 * ((b.bed_m - apex.bed_m) + (c.bed_m - apex.bed_m));
  }
  return sum;
}

}  // namespace

Mesh::Mesh(std::vector<Node> nodes, std::vector<Corners> cells)
    : nodes_(std::move(nodes)), cells_(std::move(cells)) {
  if (cells_.empty()) throw InputError("the mesh has no cells");
  if (cells_.size() > kMaxCells) {
    throw InputError("the mesh has " + std::to_string(cells_.size()) + " cells; the limit is " +
                     std::to_string(kMaxCells));
  }
  nodes_.shrink_to_fit();
  cells_.shrink_to_fit();
  for (CellIndex cell = 0; cell < cell_count(); ++cell) check_and_orient(cell);
  link_neighbours();
}

void Mesh::check_and_orient(CellIndex cell) {
  Corners& corners = cells_[cell];
  // Some meshers write a triangle as a quadrilateral with one corner twice.
  for (int k = 3; k >= 0 && sides(cell) == 4; --k) {
    if (corners[k] != corners[(k + 1) % 4]) continue;
    std::rotate(corners.begin() + k, corners.begin() + k + 1, corners.end());
    corners[3] = kNone;
  }
  const int count = sides(cell);
  for (int k = 0; k < count; ++k) {
    if (corners[k] < 0 || std::cmp_greater_equal(corners[k], nodes_.size())) {
      throw BadCell(cell, "the cell names a node that does not exist");
    }
    const Node& node = nodes_[corners[k]];
    if (!std::isfinite(node.position.x + node.position.y + node.bed_m)) {
      throw BadCell(cell, "the cell has a node whose position or height is not a number");
    }
    if (std::abs(node.bed_m) > kBedLimitMetres) {
      throw BadCell(cell, "the node at " + to_string(node.position) +
                              " is more than 9000 m from the datum; is it a no-data value?");
    }
  }
  if (area_m2(cell) < 0) std::reverse(corners.begin() + 1, corners.begin() + count);

  double longest_squared = 0;
  double sharpest_turn = 0;
  for (int k = 0; k < count; ++k) {
    const Segment side = edge({cell, k});
    const Point along = side.to - side.from;
    longest_squared = std::max(longest_squared, dot(along, along));
    sharpest_turn = std::min(sharpest_turn, cross(along, edge({cell, k + 1}).to - side.to));
  }
  const auto refuse = [&](const char* fault) {
    throw BadCell(cell, "the cell at " + to_string(nodes_[corners[0]].position) + fault);
  };
  if (area_m2(cell) <= kMinAreaRatio * longest_squared) refuse(" has no area");
  if (sharpest_turn < -kMinAreaRatio * longest_squared) refuse(" is not convex");
}

void Mesh::link_neighbours() {
  // Faces, bucketed by the node they start at. A face's twin starts where it ends.
  std::vector<std::int32_t> first(nodes_.size() + 2, 0);
  for (CellIndex cell = 0; cell < cell_count(); ++cell) {
    for (int k = 0; k < sides(cell); ++k) ++first[corner(cell, k) + 2];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<std::pair<NodeIndex, CellIndex>> leaving(first.back());
  for (CellIndex cell = 0; cell < cell_count(); ++cell) {
    for (int k = 0; k < sides(cell); ++k) {
      leaving[first[corner(cell, k) + 1]++] = {corner(cell, k + 1), cell};
    }
  }
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    std::sort(leaving.begin() + first[node], leaving.begin() + first[node + 1]);
  }
  const auto cell_left_of = [&](NodeIndex from, NodeIndex to) {
    const auto end = leaving.begin() + first[from + 1];
    const auto found = std::lower_bound(leaving.begin() + first[from], end, std::pair{to, kNone});
    return found != end && found->first == to ? found->second : kNone;
  };

  neighbours_.assign(cells_.size(), {kNone, kNone, kNone, kNone});
  for (CellIndex cell = 0; cell < cell_count(); ++cell) {
    for (int k = 0; k < sides(cell); ++k) {
      if (cell_left_of(corner(cell, k), corner(cell, k + 1)) != cell) {
        throw BadCell(cell, "the cell overlaps another along the edge at " +
                                to_string(midpoint(edge({cell, k}))));
      }
      neighbours_[cell][k] = cell_left_of(corner(cell, k + 1), corner(cell, k));
    }
  }
}

double Mesh::area_m2(CellIndex cell) const {
  return moments(nodes_, cells_[cell], sides(cell)).area;
}

double Mesh::inradius_m(CellIndex cell) const {
  double perimeter = 0;
  for (int k = 0; k < sides(cell); ++k) perimeter += length(edge({cell, k}));
  return 2 * area_m2(cell) / perimeter;
}

Point Mesh::centroid(CellIndex cell) const {
  const Moments sum = moments(nodes_, cells_[cell], sides(cell));
  return nodes_[cells_[cell][0]].position + 1 / sum.area * sum.position;
}

double Mesh::bed_m(CellIndex cell) const {
  const auto fanned_from = [&](int first) {
    const Moments sum = moments(nodes_, cells_[cell], sides(cell), first);
    return nodes_[corner(cell, first)].bed_m + sum.bed / sum.area;
  };
  // A twisted quadrilateral can be split along either diagonal, so take the mean of both.
  return sides(cell) == 3 ? fanned_from(0) : (fanned_from(0) + fanned_from(1)) / 2;
}

Point Mesh::bed_slope(CellIndex cell) const {
  // The divergence theorem, Kim et al.'s eq. 19.
  const double base = nodes_[cells_[cell][0]].bed_m;
  Point sum;
  for (int k = 0; k < sides(cell); ++k) {
    const Node& from = nodes_[corner(cell, k)];
    const Node& to = nodes_[corner(cell, k + 1)];
    const Point along = to.position - from.position;
    sum = sum + ((from.bed_m + to.bed_m) / 2 - base) * Point{along.y, -along.x};
  }
  return 1 / area_m2(cell) * sum;
}

Box Mesh::extent(CellIndex cell) const {
  Box box;
  for (int k = 0; k < sides(cell); ++k) box = box.with(nodes_[corner(cell, k)].position);
  return box;
}

Box Mesh::extent() const {
  Box box;
  for (CellIndex cell = 0; cell < cell_count(); ++cell) {
    const auto [low, high] = extent(cell);
    box = box.with(low).with(high);
  }
  return box;
}

Segment Mesh::edge(Face face) const {
  const auto [from, to] = ends(face);
  return {nodes_[from].position, nodes_[to].position};
}

Face Mesh::opposite(Face face) const {
  Face twin{neighbour(face), 0};
  while (corner(twin.cell, twin.side) != corner(face.cell, face.side + 1)) ++twin.side;
  return twin;
}

std::vector<Point> centroids(const Mesh& mesh) {
  std::vector<Point> all(mesh.cell_count());
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) all[cell] = mesh.centroid(cell);
  return all;
}

}  // namespace tocsin

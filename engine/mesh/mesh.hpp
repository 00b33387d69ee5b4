#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/geometry.hpp"

namespace tocsin {

using CellIndex = std::int32_t;
using NodeIndex = std::int32_t;

/// No cell (beyond an outer edge) or no node (a triangle's fourth corner).
inline constexpr std::int32_t kNone = -1;

inline constexpr CellIndex kMaxCells = 20'000'000;

struct Node {
  Point position;
  double bed_m = 0;
};

/// A cell's nodes in order round it. A triangle's fourth is kNone.
using Corners = std::array<NodeIndex, 4>;

/// One side of one cell: from its corner `side` to the next.
struct Face {
  CellIndex cell = kNone;
  int side = 0;
};

/// Thrown for an invalid cell. Readers turn `cell` into the number or line in their file.
class BadCell : public InputError {
 public:
  BadCell(CellIndex index, const std::string& cause) : InputError(cause), cell(index) {}
  CellIndex cell;
};

/// Triangles and convex quadrilaterals, with the bed at the nodes. Cells keep the caller's order.
class Mesh {
 public:
  Mesh() = default;

  /// Takes cells in either winding and turns them anticlockwise. Throws BadCell for one that is
  /// flat, concave, overlaps another or has a missing or non-finite node.
  Mesh(std::vector<Node> nodes, std::vector<Corners> cells);

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Corners>& cells() const { return cells_; }
  [[nodiscard]] CellIndex cell_count() const { return static_cast<CellIndex>(cells_.size()); }

  [[nodiscard]] int sides(CellIndex cell) const { return cells_[cell][3] == kNone ? 3 : 4; }
  [[nodiscard]] double area_m2(CellIndex cell) const;
  /// Twice the area over the perimeter: the length that limits the time step.
  [[nodiscard]] double inradius_m(CellIndex cell) const;
  [[nodiscard]] Point centroid(CellIndex cell) const;
  /// The mean height of the bed over the cell. Depths are measured from it.
  [[nodiscard]] double bed_m(CellIndex cell) const;
  [[nodiscard]] Point bed_slope(CellIndex cell) const;
  [[nodiscard]] Box extent(CellIndex cell) const;
  [[nodiscard]] Box extent() const;

  /// The face's ends, with its cell on the left.
  [[nodiscard]] Segment edge(Face face) const;
  /// The nodes at those ends.
  [[nodiscard]] std::array<NodeIndex, 2> ends(Face face) const {
    return {corner(face.cell, face.side), corner(face.cell, face.side + 1)};
  }
  /// The cell beyond the face, or kNone at an outer edge.
  [[nodiscard]] CellIndex neighbour(Face face) const { return neighbours_[face.cell][face.side]; }
  /// An inner edge as seen from its other cell.
  [[nodiscard]] Face opposite(Face face) const;

 private:
  [[nodiscard]] NodeIndex corner(CellIndex cell, int index) const {
    return cells_[cell][index < sides(cell) ? index : index - sides(cell)];
  }
  void check_and_orient(CellIndex cell);
  void link_neighbours();

  std::vector<Node> nodes_;
  std::vector<Corners> cells_;
  std::vector<std::array<CellIndex, 4>> neighbours_;
};

std::vector<Point> centroids(const Mesh& mesh);

}  // namespace tocsin

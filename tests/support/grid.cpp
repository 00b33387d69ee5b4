#include "tests/support/grid.hpp"

#include <random>
#include <utility>

namespace tocsin::test {

Mesh make_mesh(const Grid& grid) {
  std::mt19937 random(grid.seed);
  std::uniform_real_distribution<double> shift(-grid.jitter, grid.jitter);
  std::vector<Node> nodes;
  for (int row = 0; row <= grid.rows; ++row) {
    for (int column = 0; column <= grid.columns; ++column) {
      const double i = column + (column % grid.columns != 0 ? shift(random) : 0);
      const double j = row + (row % grid.rows != 0 ? shift(random) : 0);
      const Point position =
          grid.origin + Point{grid.size.x * i / grid.columns, grid.size.y * j / grid.rows};
      nodes.push_back({position, grid.bed_m(position)});
    }
  }
  std::vector<Corners> cells;
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      const NodeIndex a = row * (grid.columns + 1) + column;
      const NodeIndex b = a + 1;
      const NodeIndex c = b + grid.columns + 1;
      const NodeIndex d = c - 1;
      if (grid.cells == Cells::quads || (grid.cells == Cells::mixed && random() % 2 == 0)) {
        cells.push_back({a, b, c, d});
      } else if ((row + column) % 2 == 0) {
        cells.insert(cells.end(), {{a, b, c, kNone}, {a, c, d, kNone}});
      } else {
        cells.insert(cells.end(), {{a, b, d, kNone}, {b, c, d, kNone}});
      }
    }
  }
  return {std::move(nodes), std::move(cells)};
}

}  // namespace tocsin::test

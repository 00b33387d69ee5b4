#pragma once

#include <functional>

#include "engine/mesh/mesh.hpp"

namespace tocsin::test {

enum class Cells { quads, triangles, mixed };

/// A rectangle to mesh.
struct Grid {
  Point origin;
  Point size;
  int columns = 1;
  int rows = 1;
  Cells cells = Cells::quads;
  std::function<double(Point)> bed_m = [](Point) { return 0.0; };
  double jitter = 0;  ///< inner nodes move at random by up to this share of a cell; at most 0.24
  unsigned seed = 1;
};

Mesh make_mesh(const Grid& grid);

}  // namespace tocsin::test

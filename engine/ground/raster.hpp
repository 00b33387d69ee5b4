#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "engine/mesh/mesh.hpp"

namespace tocsin {

using Pixel = std::size_t;  ///< counts along the rows, from the south-west
using PixelSet = std::vector<bool>;

/// Square pixels, with north up.
struct PixelGrid {
  Point corner;  ///< the south-west one
  double pixel_m = 1;
  int columns = 0;
  int rows = 0;

  /// The smallest grid of this pixel size that covers `box`.
  static PixelGrid over(Box box, double pixel_m);

  [[nodiscard]] std::size_t size() const { return std::size_t{1} * columns * rows; }
  [[nodiscard]] Box extent() const {
    return {corner, corner + pixel_m * Point{1.0 * columns, 1.0 * rows}};
  }
  [[nodiscard]] Point centre(Pixel pixel) const;
  [[nodiscard]] Pixel nearest(Point point) const;
  [[nodiscard]] bool on_edge(Pixel pixel) const;

  /// Visits the pixels that share a side with `pixel`.
  template <class Visit>
  void for_each_neighbour(Pixel pixel, Visit visit) const {
    const int column = static_cast<int>(pixel % columns);
    if (column > 0) visit(pixel - 1);
    if (column + 1 < columns) visit(pixel + 1);
    if (pixel >= static_cast<Pixel>(columns)) visit(pixel - columns);
    if (pixel + columns < size()) visit(pixel + columns);
  }

  /// Visits the pixels that touch `box`, or the nearest ones if it is off the grid.
  template <class Visit>
  void for_each_within(Box box, Visit visit) const {
    const Pixel first = nearest(box.low);
    const Pixel last = nearest(box.high);
    for (Pixel row = first / columns; row <= last / columns; ++row) {
      for (Pixel column = first % columns; column <= last % columns; ++column)
        visit(row * columns + column);
    }
  }
};

/// A value for each pixel of a grid. NaN stands for no data.
struct Raster : PixelGrid {
  Raster() = default;
  explicit Raster(const PixelGrid& grid, float value = NAN)
      : PixelGrid(grid), values(size(), value) {}

  /// Bilinear between the pixels' centres.
  [[nodiscard]] double at(Point point) const;

  std::vector<float> values;
};

/// The square that extends `radius_m` to each side of `centre`.
Box around(Point centre, double radius_m);
Box widened(Box box, double by_m);

/// A terrain raster with its gaps filled, and the area that its data covers.
struct Ground {
  /// Throws InputError if the raster holds no data. Gaps take the heights beside them. So do
  /// the seams between tiles, which are strips of no data up to `widest_seam_m` wide.
  explicit Ground(Raster raster, double widest_seam_m = 0);

  /// Whether the raster has data there or all round there.
  [[nodiscard]] bool covers(Point point) const {
    return heights.extent().holds(point) && covered[heights.nearest(point)];
  }

  /// Whether the pixel borders the raster's edge or an area that is not covered.
  [[nodiscard]] bool on_data_edge(Pixel pixel) const;

  /// A point in each of the large covered areas that no path joins, the largest first.
  [[nodiscard]] std::vector<Point> separate_parts() const;

  Raster heights;
  PixelSet covered;
  std::vector<Pixel> in_wide_voids;  ///< some pixels of each filled gap that is wider than a seam
};

/// The cell under each pixel's centre, or kNone.
std::vector<CellIndex> cells_under(const Mesh& mesh, const PixelGrid& grid);

/// The mean of the pixels under a cell, each weighted by its area within the cell. The outermost
/// pixels go on beyond the raster's edge.
double mean_under(const Mesh& mesh, CellIndex cell, const Raster& raster);

/// The height of the mesh at each pixel's centre.
Raster bed_of(const Mesh& mesh, const PixelGrid& grid);

}  // namespace tocsin

#include "engine/ground/raster.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <utility>

#include "engine/mesh/locator.hpp"

namespace tocsin {
namespace {

/// All pixels except the no-data regions that reach the raster's edge other than by `seams`.
PixelSet coverage(const Raster& heights, const PixelSet& seams) {
  PixelSet covered(heights.size(), true);
  const std::vector<float>& values = heights.values;
  std::vector<Pixel> front;
  const auto uncover = [&](Pixel pixel) {
    if (!covered[pixel] || !std::isnan(values[pixel]) || seams[pixel]) return;
    covered[pixel] = false;
    front.push_back(pixel);
  };
  for (Pixel pixel = 0; pixel < values.size(); ++pixel) {
    if (heights.on_edge(pixel)) uncover(pixel);
  }
  while (!front.empty()) {
    for (const Pixel pixel : std::exchange(front, {})) heights.for_each_neighbour(pixel, uncover);
  }
  return covered;
}

/// For each uncovered pixel that has data close by on two opposite sides, the gap's width; else 0.
std::vector<std::uint8_t> narrow_gaps(const Raster& heights, const PixelSet& covered, int widest) {
  std::vector<std::uint8_t> widths(heights.size());
  const auto mark = [&](Pixel after, Pixel step, int width) {
    if (width == 0 || width > widest || covered[after - step]) return;
    for (int i = 1; i <= width; ++i) {
      std::uint8_t& known = widths[after - i * step];
      if (known == 0 || width < known) known = static_cast<std::uint8_t>(width);
    }
  };
  std::vector<int> last_row(heights.columns, -widest - 2);  // that had data, in each column
  Pixel pixel = 0;
  for (int row = 0; row < heights.rows; ++row) {
    int last_column = -widest - 2;
    for (int column = 0; column < heights.columns; ++column, ++pixel) {
      if (std::isnan(heights.values[pixel])) continue;
      mark(pixel, 1, column - std::exchange(last_column, column) - 1);
      mark(pixel, heights.columns, row - std::exchange(last_row[column], row) - 1);
    }
  }
  return widths;
}

/// The narrow gaps that are also long. The notches in a ragged edge are not.
PixelSet find_seams(const Raster& heights, const PixelSet& covered, int widest) {
  constexpr double kShortestPixels = 8;
  constexpr double kShortestWidths = 4;
  std::vector<std::uint8_t> widths = narrow_gaps(heights, covered, widest);
  PixelSet seams(heights.size());
  for (Pixel start = 0; start < widths.size(); ++start) {
    if (widths[start] == 0) continue;
    std::vector<Pixel> strip;
    double length = 0;
    const auto take = [&](Pixel pixel) {
      if (widths[pixel] == 0) return;
      strip.push_back(pixel);
      length += 1.0 / std::exchange(widths[pixel], 0);
    };
    take(start);
    for (std::size_t next = 0; next < strip.size();)
      heights.for_each_neighbour(strip[next++], take);
    const double width = static_cast<double>(strip.size()) / length;
    if (length < std::max(kShortestPixels, kShortestWidths * width)) continue;
    for (const Pixel pixel : strip) seams[pixel] = true;
  }
  return seams;
}

/// A convex polygon: a cell that at most four lines have cut.
struct Piece {
  /// The part where `axis`, times `sign`, is at most `limit` times `sign`.
  [[nodiscard]] Piece cut(double Point::*axis, double sign, double limit) const {
    Piece kept;
    for (int i = 0; i < count; ++i) {
      const Point from = corners[i];
      const Point to = corners[i + 1 < count ? i + 1 : 0];
      const double from_over = sign * (from.*axis - limit);
      const double to_over = sign * (to.*axis - limit);
      if (from_over <= 0) kept.add(from);
      if (from_over * to_over < 0) kept.add(from + from_over / (from_over - to_over) * (to - from));
    }
    return kept;
  }
  /// The part over the pixels with this index along `axis`, of which there are `pixels`.
  [[nodiscard]] Piece over(double Point::*axis, int index, int pixels) const {
    const Piece after = index > 0 ? cut(axis, -1, index) : *this;
    return index + 1 < pixels ? after.cut(axis, 1, index + 1) : after;
  }
  [[nodiscard]] std::pair<int, int> span(double Point::*axis, int pixels) const {
    Box box;
    for (int i = 0; i < count; ++i) box = box.with(corners[i]);
    return {static_cast<int>(std::clamp(box.low.*axis, 0.0, pixels - 1.0)),
            static_cast<int>(std::clamp(box.high.*axis, 0.0, pixels - 1.0))};
  }
  [[nodiscard]] double area() const {
    double twice = 0;
    for (int i = 2; i < count; ++i)
      twice += cross(corners[i - 1] - corners[0], corners[i] - corners[0]);
    return twice / 2;
  }
  void add(Point corner) {
    if (count < std::ssize(corners)) corners[count++] = corner;
  }

  std::array<Point, 8> corners;
  int count = 0;
};

/// Gives each no-data pixel the mean of its neighbours, ring by ring from the data outward.
/// Returns the first ring that a gap `widest` pixels wide does not have.
std::vector<Pixel> fill_gaps(Raster& heights, int widest) {
  std::vector<float>& values = heights.values;
  std::vector<Pixel> front;
  PixelSet seen(values.size());
  const auto enqueue = [&](Pixel pixel) {
    if (seen[pixel] || !std::isnan(values[pixel])) return;
    seen[pixel] = true;
    front.push_back(pixel);
  };
  for (Pixel pixel = 0; pixel < values.size(); ++pixel) {
    if (!std::isnan(values[pixel])) heights.for_each_neighbour(pixel, enqueue);
  }
  std::vector<Pixel> far_ring;
  for (int rings = 0; !front.empty(); ++rings) {
    const std::vector<Pixel> ring = std::exchange(front, {});
    if (rings == (widest + 1) / 2) far_ring = ring;
    std::vector<float> means;
    for (const Pixel pixel : ring) {
      float sum = 0;
      float count = 0;
      heights.for_each_neighbour(pixel, [&](Pixel next) {
        if (std::isnan(values[next])) return enqueue(next);
        sum += values[next];
        ++count;
      });
      means.push_back(sum / count);
    }
    for (std::size_t i = 0; i < ring.size(); ++i) values[ring[i]] = means[i];
  }
  return far_ring;
}

}  // namespace

PixelGrid PixelGrid::over(Box box, double pixel_m) {
  const auto count = [&](double length_m) {
    return std::max(static_cast<int>(std::ceil(length_m / pixel_m - 1e-6)), 1);
  };
  return {box.low, pixel_m, count(box.high.x - box.low.x), count(box.high.y - box.low.y)};
}

Point PixelGrid::centre(Pixel pixel) const {
  const Pixel row = pixel / columns;
  return corner + pixel_m * Point{pixel % columns + 0.5, row + 0.5};
}

Pixel PixelGrid::nearest(Point point) const {
  const Point offset = 1 / pixel_m * (point - corner);
  return static_cast<Pixel>(std::clamp(offset.y, 0.0, rows - 1.0)) * columns +
         static_cast<Pixel>(std::clamp(offset.x, 0.0, columns - 1.0));
}

bool PixelGrid::on_edge(Pixel pixel) const {
  int neighbours = 0;
  for_each_neighbour(pixel, [&](Pixel /*next*/) { ++neighbours; });
  return neighbours < 4;
}

double Raster::at(Point point) const {
  const Point offset = 1 / pixel_m * (point - corner) - Point{0.5, 0.5};
  // In the outer half pixel the slope goes on, so that a plane stays one to the edge.
  const auto split = [](double position, int count) {
    const int first = static_cast<int>(std::clamp(position, 0.0, std::max(count - 2.0, 0.0)));
    return std::pair(first, std::clamp(position - first, -0.5, 1.5));
  };
  const auto [column, east] = split(offset.x, columns);
  const auto [row, north] = split(offset.y, rows);
  const auto along = [&, column = column, east = east](int in_row) {
    const float* line = values.data() + std::size_t{1} * std::min(in_row, rows - 1) * columns;
    return line[column] + east * (line[std::min(column + 1, columns - 1)] - line[column]);
  };
  return along(row) + north * (along(row + 1) - along(row));
}

Box around(Point centre, double radius_m) { return widened({centre, centre}, radius_m); }

Box widened(Box box, double by_m) {
  return {box.low - Point{by_m, by_m}, box.high + Point{by_m, by_m}};
}

Ground::Ground(Raster raster, double widest_seam_m)
    : heights(std::move(raster)), covered(coverage(heights, PixelSet(heights.size()))) {
  const auto widest = static_cast<int>(std::min(std::ceil(widest_seam_m / heights.pixel_m), 255.0));
  if (widest > 0 && std::find(covered.begin(), covered.end(), false) != covered.end())
    covered = coverage(heights, find_seams(heights, covered, widest));
  in_wide_voids = fill_gaps(heights, widest);
  std::erase_if(in_wide_voids, [&](Pixel pixel) { return !covered[pixel]; });
  if (std::isnan(heights.values.front())) throw InputError("it holds no data");
}

bool Ground::on_data_edge(Pixel pixel) const {
  int beside = 0;
  heights.for_each_neighbour(pixel, [&](Pixel next) { beside += covered[next] ? 1 : 0; });
  return beside < 4;
}

std::vector<Point> Ground::separate_parts() const {
  constexpr double kLargeShare = 0.02;  // of the covered area
  if (std::find(covered.begin(), covered.end(), false) == covered.end())
    return {heights.centre(heights.size() / 2)};
  const auto area = static_cast<double>(std::count(covered.begin(), covered.end(), true));
  std::multimap<std::size_t, Point, std::greater<>> parts;
  PixelSet left = covered;
  for (Pixel start = 0; start < left.size(); ++start) {
    if (!left[start]) continue;
    std::vector<Pixel> front;
    std::size_t count = 0;
    const auto take = [&](Pixel pixel) {
      if (!left[pixel]) return;
      left[pixel] = false;
      front.push_back(pixel);
      ++count;
    };
    take(start);
    while (!front.empty()) {
      for (const Pixel pixel : std::exchange(front, {})) heights.for_each_neighbour(pixel, take);
    }
    if (static_cast<double>(count) >= kLargeShare * area)
      parts.emplace(count, heights.centre(start));
  }
  std::vector<Point> points;
  points.reserve(parts.size());
  for (const auto& part : parts) points.push_back(part.second);
  return points;
}

double mean_under(const Mesh& mesh, CellIndex cell, const Raster& raster) {
  Piece whole;
  for (int side = 0; side < mesh.sides(cell); ++side)
    whole.add(1 / raster.pixel_m * (mesh.edge({cell, side}).from - raster.corner));
  double sum = 0;
  double area = 0;
  const auto [south, north] = whole.span(&Point::y, raster.rows);
  for (int row = south; row <= north; ++row) {
    const Piece strip = whole.over(&Point::y, row, raster.rows);
    const auto [west, east] = strip.span(&Point::x, raster.columns);
    for (int column = west; column <= east; ++column) {
      const double share = strip.over(&Point::x, column, raster.columns).area();
      sum += share * raster.values[Pixel{1} * row * raster.columns + column];
      area += share;
    }
  }
  return sum / area;
}

std::vector<CellIndex> cells_under(const Mesh& mesh, const PixelGrid& grid) {
  std::vector<CellIndex> cells(grid.size(), kNone);
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
    grid.for_each_within(mesh.extent(cell), [&](Pixel pixel) {
      if (cells[pixel] == kNone && holds(mesh, cell, grid.centre(pixel))) cells[pixel] = cell;
    });
  }
  return cells;
}

Raster bed_of(const Mesh& mesh, const PixelGrid& grid) {
  Raster heights(grid);
  const std::vector<CellIndex> cells = cells_under(mesh, grid);
  for (Pixel pixel = 0; pixel < cells.size(); ++pixel) {
    const CellIndex cell = cells[pixel];
    if (cell != kNone)
      heights.values[pixel] = static_cast<float>(
          mesh.bed_m(cell) + dot(mesh.bed_slope(cell), grid.centre(pixel) - mesh.centroid(cell)));
  }
  return heights;
}

}  // namespace tocsin

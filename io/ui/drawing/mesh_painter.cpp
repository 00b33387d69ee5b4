#include "io/ui/drawing/mesh_painter.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace tocsin {
namespace {

constexpr int kMapColumns = 1200;
constexpr double kMapMargin = 0.025;  // of the width, on each side

}  // namespace

PixelGrid map_pixels(Box box) {
  const Point size = box.high - box.low;
  const double pixel_m = std::max({size.x, size.y, 1e-6}) / (1 - 2 * kMapMargin) / kMapColumns;
  const int rows = std::clamp(static_cast<int>(size.y / pixel_m + 2 * kMapMargin * kMapColumns),
                              kMapColumns / 3, kMapColumns);
  return {midpoint({box.low, box.high}) - pixel_m / 2 * Point{kMapColumns, 1.0 * rows}, pixel_m,
          kMapColumns, rows};
}

Element add_map(Element parent, const PixelGrid& grid, const std::string& description) {
  return add(parent, "svg",
             {{"class", "map"},
              {"viewBox", fmt::format("0 0 {} {}", grid.columns, grid.rows)},
              {"role", "img"},
              {"aria-label", description}});
}

Element add_layer(Element map, const PixelGrid& grid, const std::string& url) {
  Element image =
      add(map, "image",
          {{"width", std::to_string(grid.columns)}, {"height", std::to_string(grid.rows)}});
  image.append_attribute("href") = url.c_str();
  return image;
}

MeshPainter::MeshPainter(const Mesh& mesh, const PixelGrid& grid)
    : mesh_(mesh), grid_(grid), cells_at_node_(mesh.nodes().size()) {
  const std::vector<CellIndex> cells = cells_under(mesh, grid);
  for (Pixel pixel = 0; pixel < cells.size(); ++pixel) {
    if (cells[pixel] != kNone) weights_.push_back(weights_at(pixel, cells[pixel]));
  }
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int side = 0; side < mesh.sides(cell); ++side) ++cells_at_node_[mesh.cells()[cell][side]];
  }
}

MeshPainter::PixelWeights MeshPainter::weights_at(Pixel pixel, CellIndex cell) const {
  const Point centre = mesh_.centroid(cell);
  const Point offset = grid_.centre(pixel) - centre;
  const Corners& corners = mesh_.cells()[cell];
  PixelWeights weights{static_cast<std::uint32_t>(pixel), cell, corners[0], corners[1], 0, 0};
  for (int side = 0; side < mesh_.sides(cell); ++side) {
    const Point from = mesh_.edge({cell, side}).from - centre;
    const Point to = mesh_.edge({cell, side}).to - centre;
    const auto from_weight = static_cast<float>(cross(offset, to) / cross(from, to));
    const auto to_weight = static_cast<float>(cross(from, offset) / cross(from, to));
    if (from_weight < 0 || to_weight < 0) continue;
    const auto [from_node, to_node] = mesh_.ends({cell, side});
    weights = {weights.pixel, cell, from_node, to_node, from_weight, to_weight};
  }
  return weights;
}

Raster MeshPainter::paint(const std::vector<float>& values) const {
  struct WeightedSum {
    float sum = 0;
    float weight = 0;  ///< the fraction of the cells that have a value
  };
  std::vector<WeightedSum> nodes(cells_at_node_.size());
  for (CellIndex cell = 0; cell < mesh_.cell_count(); ++cell) {
    for (int side = 0; !std::isnan(values[cell]) && side < mesh_.sides(cell); ++side) {
      const NodeIndex node = mesh_.cells()[cell][side];
      nodes[node].sum += values[cell] / cells_at_node_[node];
      nodes[node].weight += 1 / cells_at_node_[node];
    }
  }
  Raster painted(grid_);
  for (const auto& [pixel, cell, from, to, from_weight, to_weight] : weights_) {
    const WeightedSum own = std::isnan(values[cell]) ? WeightedSum{} : WeightedSum{values[cell], 1};
    const float centroid_weight = 1 - from_weight - to_weight;
    const float weight = centroid_weight * own.weight + from_weight * nodes[from].weight +
                         to_weight * nodes[to].weight;
    // The limit is a little under a half, so that a stream one cell wide has no gaps.
    if (weight < 0.45F) continue;
    painted.values[pixel] =
        (centroid_weight * own.sum + from_weight * nodes[from].sum + to_weight * nodes[to].sum) /
        weight;
  }
  return painted;
}

}  // namespace tocsin

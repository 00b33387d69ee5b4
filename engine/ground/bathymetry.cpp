#include "engine/ground/bathymetry.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "engine/core/format.hpp"
#include "engine/forecast/initial_conditions.hpp"
#include "engine/ground/dam_footprint.hpp"
#include "engine/ground/flood_fill.hpp"
#include "engine/reservoir/lake_cells.hpp"

namespace tocsin {
namespace {

constexpr double kSurfaceNoiseMetres = 0.5;
constexpr double kNearLineMetres = 50;
constexpr double kMinFlatFraction = 0.4;    // of the lake at one height, if that is its surface
constexpr double kMaxDepthBelowFoot = 0.5;  // as a fraction of the dam's height

/// The distance in pixels from `front` to each pixel of `set`, counting from 1; 0 elsewhere.
Raster grid_distance(const PixelGrid& grid, std::vector<Pixel> front, const PixelSet& set) {
  Raster steps(grid, 0);
  for (const Pixel pixel : front) steps.values[pixel] = 1;
  for (std::size_t i = 0; i < front.size(); ++i) {
    grid.for_each_neighbour(front[i], [&](Pixel next) {
      if (!set[next] || steps.values[next] > 0) return;
      steps.values[next] = steps.values[front[i]] + 1;
      front.push_back(next);
    });
  }
  return steps;
}

/// Orders the lake's pixels from deepest to shallowest, taking it to be deep near the dam and far
/// from the shore. Each pixel touches an earlier one, so the lake drains to the dam.
std::vector<Pixel> order_by_depth(const Raster& heights, const std::vector<Pixel>& lake,
                                  const Polyline& dam) {
  const PixelSet on_dam = pixels_on(heights, dam);
  PixelSet in_lake(heights.size());
  for (const Pixel pixel : lake) in_lake[pixel] = true;
  std::vector<Pixel> shore;
  std::vector<Pixel> by_dam;
  for (const Pixel pixel : lake) {
    heights.for_each_neighbour(pixel, [&](Pixel next) {
      if (!in_lake[next]) (on_dam[next] ? by_dam : shore).push_back(pixel);
    });
  }
  if (by_dam.empty())
    throw InputError(
        "the lake's surface in the raster does not reach dam.line; check the line and "
        "reservoir.point");
  const Pixel outlet =
      std::ranges::min(by_dam, {}, [&](Pixel pixel) { return heights.values[pixel]; });
  const Raster from_dam = grid_distance(heights, {outlet}, in_lake);
  Raster rank = grid_distance(heights, shore, in_lake);
  const float farthest = std::ranges::max(from_dam.values);
  for (const Pixel pixel : lake)
    rank.values[pixel] =
        -std::sqrt(rank.values[pixel]) * (1.1F - from_dam.values[pixel] / farthest);

  std::vector<Pixel> order;
  in_lake.flip();
  priority_flood(rank, outlet, in_lake, [&](Pixel pixel, Pixel /*from*/) {
    order.push_back(pixel);
    return true;
  });
  return order;
}

// The lake's area at a level is the slope of the stage-storage curve there. Enough pixels to make
// up that area, deepest first, are lowered to that level.
void lower_bed(Raster& heights, const std::vector<Pixel>& order, const StorageCurve& table,
               double surface_m) {
  const double bottom_m = table.front().level_m;
  constexpr int kLayers = 400;
  const double layer_m = (surface_m - bottom_m) / kLayers;
  const double smoothing_m =
      (table.back().level_m - bottom_m) / static_cast<double>(table.size() - 1) / 2;
  std::size_t lowered = 0;
  for (int layer = 0; layer < kLayers; ++layer) {
    const double level_m = bottom_m + layer * layer_m;
    const double half_m = std::min(smoothing_m, level_m + layer_m / 2 - bottom_m);
    const double area_m2 = (volume_at(table, level_m + layer_m / 2 + half_m) -
                            volume_at(table, level_m + layer_m / 2 - half_m)) /
                           (2 * half_m);
    for (; lowered < order.size() && lowered * heights.pixel_m * heights.pixel_m < area_m2;
         ++lowered)
      heights.values[order[lowered]] = static_cast<float>(level_m);
  }
  for (; lowered < order.size(); ++lowered)
    heights.values[order[lowered]] = std::min<float>(heights.values[order[lowered]], surface_m);
}

void require_no_leak(const Ground& ground, const Dam& dam, const Reservoir& reservoir,
                     double bottom_m) {
  const Raster& heights = ground.heights;
  const double top_m = reservoir.highest_level_m;
  const double too_low_m = bottom_m - kMaxDepthBelowFoot * std::max(top_m - bottom_m, 0.0);
  Pixel saddle = pixel_beside(heights, reservoir.point, dam.line);
  priority_flood(heights, saddle, barriers(ground, dam.line), [&](Pixel pixel, Pixel /*from*/) {
    const double height_m = heights.values[pixel];
    if (height_m >= top_m) return false;
    if (height_m >= heights.values[saddle]) saddle = pixel;
    if (height_m >= too_low_m || !ground.on_data_edge(pixel)) return true;
    throw InputError(
        "the reservoir leaks at " + to_string(heights.centre(saddle)) +
        ": the ground there lets water by above " + whole(heights.values[saddle], "m") +
        ", and the lake goes up to " + whole(top_m, "m") +
        "; extend dam.line to higher ground, lower the level, or move reservoir.point upstream");
  });
}

}  // namespace

std::vector<std::string> restore_valley_floor(Ground& ground, const Dam& dam,
                                              const Reservoir& reservoir,
                                              const StorageCurve& storage,
                                              std::vector<std::string>& warnings) {
  std::vector<std::string> notes;
  Raster& heights = ground.heights;
  const DamFootprint footprint(ground, dam, reservoir);
  const double surface_m = heights.values[heights.nearest(reservoir.point)];
  const std::vector<Pixel> whole_lake =
      flooded_pixels(ground, reservoir.point,
                     std::max(reservoir.level_m, surface_m + kSurfaceNoiseMetres), dam.line);
  const auto flat = std::ranges::count_if(whole_lake, [&](Pixel pixel) {
    return std::abs(heights.values[pixel] - surface_m) < kSurfaceNoiseMetres;
  });
  const bool shows_surface = footprint.shows_dam() &&
                             surface_m > footprint.foot_m() + 2 * kSurfaceNoiseMetres &&
                             flat > kMinFlatFraction * whole_lake.size();
  if (shows_surface && storage.empty()) {
    throw InputError("the raster shows the lake's surface, at " + whole(surface_m, "m") +
                     ", and not its bed; give reservoir.volume or reservoir.storage");
  }
  if (footprint.shows_dam()) {
    footprint.remove_dam(heights);
    notes.push_back("the dam is cut out of the raster, down to its foot at " +
                    whole(footprint.foot_m(), "m"));
    if (footprint.crest_offset_m() > std::max(kNearLineMetres, 3 * heights.pixel_m)) {
      warnings.push_back(
          "a ridge " + whole(footprint.crest_offset_m(), "m") +
          " from the dam's line is taken for the dam and cut out; if it is the dam, move the line "
          "onto it, and if it is a bank, add it as a [[barrier]] with its crest_level");
    }
  }
  require_no_leak(ground, dam, reservoir, footprint.foot_m());
  if (!shows_surface) return notes;

  const std::vector<Pixel> order = order_by_depth(
      heights, flooded_pixels(ground, reservoir.point, surface_m + kSurfaceNoiseMetres, dam.line),
      dam.line);
  const double area_m2 = order.size() * heights.pixel_m * heights.pixel_m;
  const StorageCurve table = extended_to_zero_volume(
      storage.size() > 1 ? storage
                         : power_law_curve(footprint.foot_m(), surface_m, area_m2, storage[0]));
  if (table[0].level_m >= surface_m)
    throw InputError("reservoir.storage starts above the lake's surface in the raster, " +
                     whole(surface_m, "m"));
  lower_bed(heights, order, table, surface_m);
  notes.push_back("a bed is shaped under the " + whole(area_m2, "m²") +
                  " of lake that the raster shows at " + whole(surface_m, "m"));
  return notes;
}

double fit_lake_volume(Valley& valley, const StorageCurve& storage) {
  const Reservoir& reservoir = *valley.reservoir;
  const double wanted_m3 = volume_at(storage, reservoir.level_m);
  double factor = 1;
  for (int round = 0; round < 4; ++round) {
    const Basin basin = basin_of(valley);
    const double held_m3 = lake_size(basin, reservoir, reservoir.level_m).volume_m3;
    if (!(held_m3 > 0 && wanted_m3 > 0)) break;
    std::vector<Node> nodes = valley.mesh.nodes();
    for (const CellIndex cell : lake_cells(basin, reservoir, reservoir.level_m)) {
      for (const NodeIndex node : valley.mesh.cells()[cell]) {
        const double depth_m =
            node == kNone ? 0 : reservoir.level_m - valley.mesh.nodes()[node].bed_m;
        if (depth_m > 0) nodes[node].bed_m = reservoir.level_m - depth_m * wanted_m3 / held_m3;
      }
    }
    // The dam's foot sets the head of water, and is known.
    for (const Face face : basin.dam()) {
      for (const NodeIndex node : valley.mesh.ends(face)) nodes[node] = valley.mesh.nodes()[node];
    }
    valley.mesh = Mesh(std::move(nodes), valley.mesh.cells());
    factor *= wanted_m3 / held_m3;
  }
  return factor;
}

}  // namespace tocsin

#include "io/files/site/site_mesh.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/core/error.hpp"
#include "engine/forecast/initial_conditions.hpp"
#include "engine/forecast/landmarks.hpp"
#include "engine/ground/banks.hpp"
#include "engine/ground/bathymetry.hpp"
#include "engine/ground/bed_fit.hpp"
#include "engine/ground/raster_mesh.hpp"
#include "engine/reservoir/lake_cells.hpp"
#include "io/files/site/river_warnings.hpp"
#include "io/files/site/site_tables.hpp"
#include "io/files/terrain/gmsh.hpp"

namespace tocsin {
namespace {

constexpr NumberRange kCellSizes{1e-4, 1e5, "m"};
constexpr double kCoarsestOverFinest = 8;
constexpr double kMinCellsAcrossDam = 8;
constexpr double kUsualCells = 30'000;  // about what two cores prepare in five minutes
constexpr double kMaxTriangles = 5e6;
constexpr double kDetailPixelsInCell = 8;
constexpr double kBankPixelMetres = 2.5;  // fine enough for a road's bank
constexpr double kMaxDetailPixels = 1.1e8;

SizeRange usual_sizes(const TerrainSource& terrain, const Valley& valley) {
  const double finest_m =
      valley.dam ? length(valley.dam->line) / kCellsAcrossDam : terrain.pixel_m();
  return {finest_m, kCoarsestOverFinest * finest_m};
}

Mesh graded_mesh(const MeshDomain& domain, const Polyline& dam, SizeRange range,
                 const CellChoice& cells) {
  const Box box = domain.box(range.coarsest_m);
  Raster sizes = size_field(domain, dam, box, range);
  while (!cells.sizes && triangles_for(sizes) > kUsualCells &&
         range.finest_m < length(dam) / kMinCellsAcrossDam) {
    range = {1.15 * range.finest_m, 1.15 * range.coarsest_m};
    sizes = size_field(domain, dam, box, range);
  }
  for (float& size_m : sizes.values) size_m *= static_cast<float>(cells.scale);
  if (triangles_for(sizes) > kMaxTriangles)
    throw InputError("there would be over 5 million graded cells");
  return domain.drape(triangulate(box, sizes));
}

void add_raster_boundaries(const Ground& ground, const FloodEnvelope* envelope, Site& site) {
  Valley& valley = site.valley;
  const Mesh& mesh = valley.mesh;
  const Basin basin = basin_of(valley);
  const auto& reservoir = valley.reservoir;
  valley.boundaries =
      raster_boundaries(mesh, initial_depths_m(basin, valley, -Box::kFar),
                        reservoir ? lake_set(basin, *reservoir, reservoir->highest_level_m)
                                  : CellSet(mesh.cell_count()));
  if (envelope == nullptr) return;
  std::vector<Face> faces;
  for (const Boundary& boundary : valley.boundaries) {
    if (boundary.kind == BoundaryKind::open)
      std::ranges::copy(boundary.faces, std::back_inserter(faces));
  }
  std::erase_if(faces, [&](Face face) {
    const Point middle = midpoint(mesh.edge(face));
    const Point beyond = middle + (middle - mesh.centroid(face.cell));
    return ground.covers(beyond) ||
           !envelope->floods(mesh.centroid(face.cell), mesh.bed_m(face.cell));
  });
  if (faces.empty()) return;
  const Face lowest = std::ranges::min(faces, {}, [&](Face face) { return mesh.bed_m(face.cell); });
  site.warnings.push_back("the worst flood may reach the raster's open edge at " +
                          to_string(midpoint(mesh.edge(lowest))) +
                          " and leave there; nothing is forecast beyond it");
}

void require_covered(const Setting& root, const Ground& ground, const Valley& valley) {
  const auto [low, high] = ground.heights.extent();
  const std::string off = fmt::format("is off the raster's data, which lie within {} and {}",
                                      to_string(low), to_string(high));
  if (valley.reservoir && !ground.covers(valley.reservoir->point))
    SettingsTable(root, "reservoir").refuse("point", off);
  if (!valley.dam) return;
  const Polyline& line = valley.dam->line;
  if (!ground.covers(midpoint({line.front(), line.back()})) ||
      length(line) > 4 * length(high - low))
    SettingsTable(root, "dam").refuse("line", off);
}

/// The raster in pixels fine enough to show its banks, if `ground` is not that already.
std::optional<Ground> read_detail(const TerrainSource& terrain, const Ground& ground,
                                  double cell_m) {
  const double pixel_m =
      std::max(terrain.pixel_m(), std::min(cell_m / kDetailPixelsInCell, kBankPixelMetres));
  if (!terrain.is_raster() || pixel_m > 0.99 * ground.heights.pixel_m) return std::nullopt;
  return terrain.ground(pixel_m, kMaxDetailPixels);
}

/// Takes the dams out of the raster, and gives their lakes beds.
void restore_valley_floors(Ground& ground, Site& site, double cell_m,
                           const std::function<void(const std::string&)>& report) {
  const Valley& valley = site.valley;
  const auto restore = [&](Dam dam, const Reservoir& reservoir) {
    lengthen(dam.line, cell_m);
    std::ranges::for_each(
        restore_valley_floor(ground, dam, reservoir, reservoir.storage, site.warnings), report);
  };
  restore(*valley.dam, *valley.reservoir);
  for (const DownstreamDam& lower : valley.downstream_dams) restore(lower.dam, lower.reservoir);
}

/// Gives `detail` the heights of `edited` wherever those differ from `original`, and a pixel
/// beyond.
void copy_edits(const Raster& original, const Raster& edited, Raster& detail) {
  for (Pixel pixel = 0; pixel < edited.size(); ++pixel) {
    if (edited.values[pixel] == original.values[pixel]) continue;
    detail.for_each_within(around(edited.centre(pixel), 1.5 * edited.pixel_m), [&](Pixel fine) {
      detail.values[fine] = static_cast<float>(edited.at(detail.centre(fine)));
    });
  }
}

void warn_of_wide_voids(const Ground& ground, const FloodEnvelope* envelope, Site& site) {
  const Raster& heights = ground.heights;
  std::vector<Pixel> pixels = ground.in_wide_voids;
  std::erase_if(pixels, [&](Pixel pixel) {
    return envelope != nullptr && !envelope->floods(heights.centre(pixel), heights.values[pixel]);
  });
  if (pixels.empty()) return;
  const Pixel lowest = std::ranges::min(pixels, {}, [&](Pixel one) { return heights.values[one]; });
  site.warnings.push_back("the raster has wide gaps where the flood may go, the lowest at " +
                          to_string(heights.centre(lowest)) +
                          "; they are filled from their rims, so a channel in one is lost");
}

void fit_lake(const StorageCurve& storage, Site& site) {
  const double factor = fit_lake_volume(site.valley, storage);
  if (factor >= 0.8 && factor <= 1.25) return;
  site.warnings.push_back(fmt::format(
      "the lake was made {:.2g} times as deep to hold its volume; check that, and its unit",
      factor));
}

}  // namespace

CellChoice read_cells(const SettingsTable& terrain, const Valley& valley, bool from_raster) {
  CellChoice choice;
  if (terrain.holds_list("cell_size")) {
    const std::vector<double> sizes =
        terrain.numbers("cell_size", 2, kCellSizes, "[finest, coarsest]");
    if (sizes[0] > sizes[1]) terrain.refuse("cell_size", "needs the finest size first");
    choice = {true, SizeRange{sizes[0], sizes[1]}};
  } else if (terrain.has("cell_size") || (terrain.has("cells") && !from_raster)) {
    const double size_m = terrain.number("cell_size", kCellSizes);
    choice.sizes = {size_m, kCoarsestOverFinest * size_m};
  } else {
    choice.graded = from_raster && valley.dam;
  }
  choice.graded =
      terrain.choice<bool>("cells", {{"square", false}, {"graded", true}}, choice.graded) &&
      valley.method.scheme != Scheme::lba;
  return choice;
}

double working_pixel_m(const TerrainSource& terrain, const Valley& valley,
                       const CellChoice& cells) {
  const double finest_m = cells.sizes.value_or(usual_sizes(terrain, valley)).finest_m;
  if (!terrain.is_raster()) return finest_m / 2;
  // The dam and the lake's bed are edited pixel by pixel, so pixels must be no larger than cells.
  return std::max(valley.dam ? std::min(terrain.pixel_m(), finest_m) : terrain.pixel_m(),
                  finest_m / 3);
}

void mesh_ground(const Setting& root, Ground ground, const TerrainSource& terrain,
                 const CellChoice& cells, Structures& structures, Site& site,
                 const SiteCallbacks& callbacks) {
  Valley& valley = site.valley;
  const auto report_step = [&](const std::string& step) {
    if (callbacks.on_step) callbacks.on_step(step);
  };
  require_covered(root, ground, valley);
  const SizeRange range = cells.sizes.value_or(usual_sizes(terrain, valley));
  std::optional<Ground> finer = read_detail(terrain, ground, range.finest_m);
  Ground& detail = finer ? *finer : ground;
  const bool has_lake = valley.dam && valley.reservoir;
  const auto blaming_site = [&](const auto& step) {
    try {
      step();
    } catch (const InputError& error) {
      root.refuse(error.what());
    }
  };
  if (has_lake && terrain.is_raster()) {
    const Raster original = finer ? ground.heights : Raster();
    blaming_site([&] { restore_valley_floors(ground, site, range.finest_m, report_step); });
    if (finer) copy_edits(original, ground.heights, detail.heights);
  }
  if (terrain.is_raster()) structures.fit_to_raster(detail.heights, ground.heights, range.finest_m);
  const std::vector<Barrier>& barriers = structures.barriers();

  std::optional<FloodEnvelope> envelope;
  if (has_lake) {
    // The mesh only approximates the banks, so a dam of the exact length could leak at its ends.
    lengthen(valley.dam->line, 2 * range.finest_m);
    for (DownstreamDam& lower : valley.downstream_dams)
      lengthen(lower.dam.line, 3 * range.finest_m);
    report_step("finding the ground that the worst flood can reach");
    blaming_site([&] {
      envelope = find_flood_envelope(ground, detail.heights, barriers, valley, range.finest_m);
    });
  }
  if (envelope && terrain.is_raster()) {
    std::ranges::move(
        river_warnings(detail, terrain.pixel_m(), *envelope, valley, terrain.projection()),
        std::back_inserter(site.warnings));
  }

  report_step("meshing");
  const FloodEnvelope* flood = envelope ? &*envelope : nullptr;
  if (terrain.is_raster()) warn_of_wide_voids(detail, flood, site);
  // The envelope knows nothing of water that boundaries bring, or that a dam downstream holds back.
  const bool clipped = root.find("boundary") == nullptr && valley.downstream_dams.empty();
  std::vector<Point> points = landmarks(valley);
  if (callbacks.on_landmarks) callbacks.on_landmarks(points);
  MeshDomain domain{ground, clipped ? flood : nullptr, points};
  std::ranges::copy(structures.opening_positions(), std::back_inserter(domain.landmarks));
  try {
    valley.mesh = cells.graded ? graded_mesh(domain, valley.dam.value_or(Dam{}).line, range, cells)
                               : domain.squares(cells.scale * range.finest_m);
  } catch (const InputError& error) {
    SettingsTable(root, "terrain")
        .refuse("cell_size", fmt::format("needs another value: {}", error.what()));
  }
  if (terrain.is_raster()) {
    report_step("fitting the cells to the terrain, and finding its banks");
    valley.mesh = fit_bed(valley.mesh, detail);
    site.terrain.anchors = choose_anchors(valley.mesh, detail.heights, landmarks(valley));
    valley.weirs = find_weirs(valley.mesh, detail.heights, barriers, site.terrain.anchors);
  }
  if (has_lake && !valley.reservoir->storage.empty()) fit_lake(valley.reservoir->storage, site);
  if (terrain.is_raster()) add_raster_boundaries(ground, flood, site);
}

}  // namespace tocsin

#include "io/files/site/structure_tables.hpp"

#include <algorithm>
#include <utility>

#include "engine/core/format.hpp"
#include "engine/core/shapes.hpp"
#include "engine/ground/bank_cut.hpp"
#include "engine/ground/banks.hpp"
#include "engine/ground/flood_fill.hpp"
#include "engine/mesh/locator.hpp"
#include "io/files/gis/layer.hpp"
#include "io/files/site/site_tables.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMaxFeatures = 100'000;
constexpr NumberRange kSizes{0.01, 10'000, "m"};
constexpr double kConcreteManning = 0.012;
constexpr double kCutMarginCells = 1.5;
constexpr double kParallelCosine = 0.7;
constexpr double kTallestBarrierMetres = 50;
constexpr double kDeepestInvertMetres = 20;  // below the cells, which may miss a gorge

std::vector<Polyline> lines_in(const std::filesystem::path& file,
                               const SiteProjection& projection) {
  std::vector<Polyline> lines;
  for (Feature& feature : read_features(file, projection, kMaxFeatures)) {
    std::ranges::move(feature.lines, std::back_inserter(lines));
    for (Polyline& ring : feature.rings) {
      ring.push_back(ring.front());
      lines.push_back(std::move(ring));
    }
  }
  std::erase_if(lines, [](const Polyline& line) { return length(line) == 0; });
  return lines;
}

/// Whether the piece of a barrier runs along a dam, and so is that dam drawn again.
bool follows_dam(Segment piece, const Polyline& dam, double reach_m) {
  const Point way = piece.to - piece.from;
  const Point middle = midpoint(piece);
  for (std::size_t end = 1; end < dam.size(); ++end) {
    const Point along = dam[end] - dam[end - 1];
    const bool beyond_ends = (end == 1 && dot(middle - dam[0], along) < 0) ||
                             (end + 1 == dam.size() && dot(middle - dam[end], along) > 0);
    if (!beyond_ends && distance(middle, {dam[end - 1], dam[end]}) < reach_m &&
        std::abs(dot(way, along)) > kParallelCosine * length(way) * length(along))
      return true;
  }
  return false;
}

/// Takes the stretches that follow the dam out of `lines`. False if there were none.
bool leave_out_dam(const Polyline& dam, double cell_m, std::vector<Polyline>& lines) {
  const double reach_m = 2 * std::max(cell_m, length(dam) / kCellsAcrossDam);
  const Box near = widened(box_round({dam}), reach_m);
  std::vector<Polyline> kept;
  bool found = false;
  for (const Polyline& line : lines) {
    kept.push_back({line.front()});
    for (std::size_t end = 1; end < line.size(); ++end) {
      const Segment piece{line[end - 1], line[end]};
      const SegmentPart part = part_within(piece, near);
      const double share = part.empty() ? 0 : part.to - part.from;
      const int steps = static_cast<int>(std::ceil(8 * share * length(piece) / reach_m));
      for (int step = 0; step < steps; ++step) {
        const Segment bit{point_along(piece, part.from + share * step / steps),
                          point_along(piece, part.from + share * (step + 1) / steps)};
        if (!follows_dam(bit, dam, reach_m)) continue;
        found = true;
        kept.back().push_back(bit.from);
        kept.push_back({bit.to});
      }
      kept.back().push_back(piece.to);
    }
  }
  std::erase_if(kept, [&](const Polyline& line) { return length(line) < 1e-6 * reach_m; });
  lines = std::move(kept);
  return found;
}

/// An opening's line may run through its bank or along it. Either way, this is on the bank.
Point position_on_bank(const Polyline& line, const Opening& opening, const Raster& terrain) {
  const Point top = highest_point(terrain, {line.front(), line.back()});
  const double ends_m = std::max(terrain.at(line.front()), terrain.at(line.back()));
  return terrain.at(top) > ends_m + opening.height_m / 2 ? top : opening.position;
}

}  // namespace

Structures::Structures(const Setting& root, const SiteProjection& projection,
                       const std::filesystem::path& folder, double cell_m, Site& site)
    : cell_m_(cell_m) {
  for (const SettingsTable& table : SettingsTable::each(root, "barrier"))
    read_barrier(table, projection, folder, site);
  for (const SettingsTable& table : SettingsTable::each(root, "opening"))
    read_opening(table, projection);
}

void Structures::read_barrier(const SettingsTable& table, const SiteProjection& projection,
                              const std::filesystem::path& folder, Site& site) {
  if (table.has("line") == table.has("file"))
    table.refuse("line", "or barrier.file must be given, and not both");
  std::vector<Polyline> lines =
      table.has("line")
          ? std::vector<Polyline>(1, projection(table.points("line", 2)))
          : lines_in(site.sources.emplace_back(table.path("file", folder)), projection);
  if (lines.empty()) table.refuse("file", "holds no line and no outline");
  bool on_dam = site.valley.dam && leave_out_dam(site.valley.dam->line, cell_m_, lines);
  for (const DownstreamDam& lower : site.valley.downstream_dams)
    on_dam = leave_out_dam(lower.dam.line, cell_m_, lines) || on_dam;
  if (on_dam)
    site.warnings.emplace_back(
        "a [[barrier]] runs along a dam; that part is left out, or the dam could not fail");
  for (Polyline& line : lines) {
    if (!table.has("crest_level")) without_level_.emplace_back(table, barriers_.size());
    std::vector<double> crests_m(line.size(), table.number("crest_level", kLevels, 0));
    barriers_.push_back({std::move(line), std::move(crests_m)});
  }
  entry_ends_.push_back(barriers_.size());
}

void Structures::read_opening(const SettingsTable& table, const SiteProjection& projection) {
  const Polyline line = projection(table.points("line", 2));
  Opening opening{midpoint({line.front(), line.back()}), table.number("width", kSizes),
                  table.number("height", kSizes), table.number("invert_level", kLevels)};
  opening.barrel_loss =
      barrel_loss(opening.width_m, opening.height_m, table.number("length", {0, 10'000, "m"}, 0),
                  table.number("manning", kRoughnesses, kConcreteManning));
  openings_.push_back({table, line, opening});
}

void Structures::fit_to_raster(Raster& terrain, Raster& coarser, double cell_m) {
  for (const auto& [table, index] : std::exchange(without_level_, {}))
    barriers_[index] = barrier_on(terrain, barriers_[index].line);
  const BarrierIndex given(barriers_, terrain.extent());
  std::vector<BankCut> cuts;
  for (auto& [table, line, opening] : openings_) {
    if (!terrain.extent().holds(opening.position))
      table.refuse("line", "at " + to_string(opening.position) + " is off the raster");
    opening.position = position_on_bank(line, opening, terrain);
    const double margin_m = kCutMarginCells * cell_m;
    const std::optional<BankCut> cut = BankCut::find(terrain, opening, margin_m);
    if (!cut) continue;
    cuts.push_back(*cut);
    // Of two lines side by side, the opening would pass only one.
    if (!cut->is_barred_by(given)) barriers_.push_back(cut->crest(terrain));
  }
  for (const BankCut& cut : cuts) {
    cut.carve(terrain);
    cut.carve(coarser);
  }
}

const std::vector<Barrier>& Structures::barriers() const {
  if (!without_level_.empty())
    without_level_[0].first.refuse("crest_level",
                                   "is needed, as there is no raster to take it from");
  return barriers_;
}

std::vector<Point> Structures::opening_positions() const {
  std::vector<Point> positions;
  positions.reserve(openings_.size());
  for (const OpeningEntry& entry : openings_) positions.push_back(entry.opening.position);
  return positions;
}

void Structures::warn_of_odd_barriers(Site& site) const {
  const Mesh& mesh = site.valley.mesh;
  const std::vector<Point> anchors = entry_ends_.empty() ? std::vector<Point>{} : centroids(mesh);
  for (std::size_t entry = 0, start = 0; entry < entry_ends_.size(); start = entry_ends_[entry++]) {
    const std::vector<Barrier> own(
        barriers_.begin() + static_cast<std::ptrdiff_t>(start),
        barriers_.begin() + static_cast<std::ptrdiff_t>(entry_ends_[entry]));
    if (own.empty()) continue;
    double least_height_m = Box::kFar;
    for (const Weir& weir : weirs_along(mesh, anchors, own))
      least_height_m = std::min(least_height_m, weir.crest_m - mesh.bed_m(weir.face.cell));
    const std::string name = "[[barrier]] number " + std::to_string(entry + 1);
    if (std::isinf(least_height_m)) {
      site.warnings.push_back(
          name + " holds no water: it is off the mesh, or its crest is nowhere above the ground");
    } else if (least_height_m > kTallestBarrierMetres) {
      site.warnings.push_back(name + " stands at least " + metres(least_height_m) +
                              " above the ground; is its crest_level in metres?");
    }
  }
}

void Structures::cut_openings(Site& site) const {
  Valley& valley = site.valley;
  for (const auto& [table, line, opening] : openings_) {
    const std::string where = "at " + to_string(opening.position);
    const CellIndex cell = locate(valley.mesh, {opening.position})[0];
    if (cell != kNone && opening.invert_m < valley.mesh.bed_m(cell) - kDeepestInvertMetres) {
      table.refuse("invert_level", "is far below the ground " + where + ", which is at " +
                                       metres(valley.mesh.bed_m(cell)));
    }
    const double cut_m = cut_opening(valley.mesh, opening, valley.weirs);
    if (cut_m < opening.width_m / 2) {
      table.refuse("line", where +
                               " is on no bank or [[barrier]] that stands above the ground and "
                               "above invert_level for its width of " +
                               metres(opening.width_m));
    }
    if (cut_m < 0.95 * opening.width_m) {
      site.warnings.push_back("the bank " + where + " has room for only " + metres(cut_m) +
                              " of its opening's width");
    }
  }
}

}  // namespace tocsin

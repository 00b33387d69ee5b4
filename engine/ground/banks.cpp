#include "engine/ground/banks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <set>
#include <utility>

#include "engine/ground/flood_fill.hpp"
#include "engine/mesh/locator.hpp"

namespace tocsin {
namespace {

constexpr double kLeastRiseMetres = 0.25;
constexpr double kFlankMetres = 15;  // from a bank's crest to the ground beside it
constexpr double kFlankPixels = 2.5;
constexpr double kLeastFlankSlope = 0.05;  // of a ridge that does not part two cells wholly
constexpr std::size_t kFewestBankEdges = 4;
constexpr int kRidgeBearings = 24;
constexpr int kMostProfileSamples = 32;
constexpr double kCrestSearchMetres = 5;  // how far off its crest a user's line may be drawn

Point normal_to(Point direction) { return {-direction.y, direction.x}; }
Point unit(Point offset) { return 1 / std::max(length(offset), 1e-9) * offset; }

/// The cell's pixel that is nearest its centroid, of those in its lower half and not above its
/// bed. So it is never on the crest of a bank that is narrower than the cell.
Point anchor_of(const Mesh& mesh, CellIndex cell, const Raster& terrain) {
  std::vector<Pixel> pixels;
  terrain.for_each_within(mesh.extent(cell), [&](Pixel pixel) {
    if (holds(mesh, cell, terrain.centre(pixel))) pixels.push_back(pixel);
  });
  const Point centroid = mesh.centroid(cell);
  if (pixels.size() < 3) return centroid;
  const auto height = [&](Pixel pixel) { return terrain.values[pixel]; };
  const auto median = pixels.begin() + (std::ssize(pixels) - 1) / 2;
  std::ranges::nth_element(pixels, median, {}, height);
  const double lowest_m = height(std::ranges::min(pixels, {}, height));
  const double highest_m =
      std::clamp<double>(mesh.bed_m(cell), lowest_m, height(*median)) + kLeastRiseMetres / 2;
  return terrain.centre(std::ranges::min(pixels, {}, [&](Pixel pixel) {
    return std::pair(
        height(pixel) > highest_m ? Box::kFar : length(terrain.centre(pixel) - centroid), pixel);
  }));
}

/// The highest point of a straight path.
struct Summit {
  Point position;
  double height_m = 0;
  double rise_m = 0;  ///< over the higher of the grounds on its two sides
};

class RidgeFinder {
 public:
  RidgeFinder(const Mesh& mesh, const Raster& terrain, const std::vector<Point>& anchors,
              const std::vector<Barrier>& barriers)
      : mesh_(mesh),
        terrain_(terrain),
        anchors_(anchors),
        walls_(terrain.size()),
        flank_m_(std::max(kFlankMetres, kFlankPixels * terrain.pixel_m)) {
    for (const Barrier& barrier : barriers) mark_pixels_on(terrain, barrier.line, walls_);
  }

  [[nodiscard]] std::optional<Weir> weir_on(Face face) const {
    const Segment edge = mesh_.edge(face);
    if (length(edge) < terrain_.pixel_m / 2) return std::nullopt;
    const CellIndex neighbour = mesh_.neighbour(face);
    const Segment path{anchors_[face.cell], anchors_[neighbour]};
    const double least_crest_m =
        std::max(mesh_.bed_m(face.cell), mesh_.bed_m(neighbour)) + kLeastRiseMetres;

    // If no way between the anchors is low, the ridge parts the cells.
    const Summit direct = summit_of(path);
    if (direct.rise_m > kLeastRiseMetres && direct.height_m > least_crest_m) {
      const double saddle_m = lowest_saddle_m(face, direct.height_m);
      if (saddle_m > std::max(least_crest_m, direct.height_m - direct.rise_m + kLeastRiseMetres))
        return weir_of(face, direct.position, bearing_at(direct.position, length(edge)), saddle_m);
    }

    // Otherwise it may be a bank with a gap, which the straight path can pass through.
    for (const double share : {0.0, -0.4, 0.4}) {
      const Point shift = share * (edge.to - edge.from);
      const Summit summit = share == 0 ? direct : summit_of({path.from + shift, path.to + shift});
      if (summit.rise_m < kLeastFlankSlope * flank_m_ || summit.height_m < least_crest_m) continue;
      const Point along = bearing_at(summit.position, length(edge));
      const bool between = (cross(along, path.from - summit.position) > 0) !=
                           (cross(along, path.to - summit.position) > 0);
      if (between &&
          prominence_m(summit.position, along, length(edge)) > kLeastFlankSlope * flank_m_)
        return weir_of(face, summit.position, along, -Box::kFar);
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Summit summit_of(Segment path) const {
    Summit summit{highest_point(terrain_, path)};
    summit.height_m = terrain_.at(summit.position);
    // A cell as small as a pixel may itself be on the crest, so look beyond its anchor too.
    const Point beyond = kFlankPixels * terrain_.pixel_m * unit(path.to - path.from);
    const double before_m = std::min(terrain_.at(path.from), terrain_.at(summit.position - beyond));
    const double after_m = std::min(terrain_.at(path.to), terrain_.at(summit.position + beyond));
    summit.rise_m = summit.height_m - std::max(before_m, after_m);
    return summit;
  }

  /// The level at which water can first pass between the anchors within the face's two cells, or
  /// `at_most_m` if that is lower.
  [[nodiscard]] double lowest_saddle_m(Face face, double at_most_m) const {
    const CellIndex neighbour = mesh_.neighbour(face);
    const Box other = mesh_.extent(neighbour);
    const Box box = mesh_.extent(face.cell).with(other.low).with(other.high);
    const Point half_pixel{terrain_.pixel_m / 2, terrain_.pixel_m / 2};
    Raster window(PixelGrid::over({terrain_.centre(terrain_.nearest(box.low)) - half_pixel,
                                   terrain_.centre(terrain_.nearest(box.high)) + half_pixel},
                                  terrain_.pixel_m));
    PixelSet closed(window.size());
    for (Pixel pixel = 0; pixel < window.size(); ++pixel) {
      const Point centre = window.centre(pixel);
      const Pixel source = terrain_.nearest(centre);
      window.values[pixel] = terrain_.values[source];
      closed[pixel] =
          walls_[source] || !(holds(mesh_, face.cell, centre) || holds(mesh_, neighbour, centre));
    }
    const Pixel goal = window.nearest(anchors_[neighbour]);
    closed[goal] = false;
    double level_m = -Box::kFar;
    bool arrived = false;
    priority_flood(window, window.nearest(anchors_[face.cell]), std::move(closed),
                   [&](Pixel pixel, Pixel /*from*/) {
                     level_m = std::max<double>(level_m, window.values[pixel]);
                     arrived = pixel == goal;
                     return !arrived && level_m < at_most_m;
                   });
    return arrived ? std::min(level_m, at_most_m) : at_most_m;
  }

  [[nodiscard]] int samples_in(double length_m) const {
    return std::clamp(static_cast<int>(2 * length_m / terrain_.pixel_m), 4, kMostProfileSamples);
  }

  /// The mean height of a line through `point` over the higher of its two flanks.
  [[nodiscard]] double prominence_m(Point point, Point along, double length_m) const {
    length_m = std::max(length_m, 2 * flank_m_);
    const int samples = samples_in(length_m / 2);
    const Point flank = flank_m_ * normal_to(along);
    double sum_m = 0;
    for (int i = 0; i < samples; ++i) {
      const Point at = point + ((i + 0.5) / samples - 0.5) * length_m * along;
      sum_m += terrain_.at(at) - std::max(terrain_.at(at + flank), terrain_.at(at - flank));
    }
    return sum_m / samples;
  }

  /// The direction in which the ridge through `point` runs.
  [[nodiscard]] Point bearing_at(Point point, double length_m) const {
    Point best;
    double best_m = -Box::kFar;
    for (int i = 0; i < kRidgeBearings; ++i) {
      const double angle = std::numbers::pi * i / kRidgeBearings;
      const Point along{std::cos(angle), std::sin(angle)};
      const double height_m = prominence_m(point, along, length_m);
      if (height_m > best_m) best = along;
      best_m = std::max(best_m, height_m);
    }
    return best;
  }

  /// The weir for the stretch of the ridge that lies beside the face.
  [[nodiscard]] Weir weir_of(Face face, Point point, Point along, double saddle_m) const {
    const Segment edge = mesh_.edge(face);
    const double from_m = dot(edge.from - point, along);
    const double to_m = dot(edge.to - point, along);
    const double length_m = std::max(std::abs(to_m - from_m), kLeastWeirShare * length(edge));
    std::vector<double> heights_m(samples_in(length_m), saddle_m);
    for (std::size_t i = 0; i < heights_m.size(); ++i) {
      const double share = (static_cast<double>(i) + 0.5) / static_cast<double>(heights_m.size());
      const Point at = point + std::lerp(from_m, to_m, share) * along;
      for (const double pixels : {-1.0, -0.5, 0.0, 0.5, 1.0}) {
        heights_m[i] =
            std::max(heights_m[i], terrain_.at(at + pixels * terrain_.pixel_m * normal_to(along)));
      }
    }
    return fit_weir(face, length_m, std::move(heights_m));
  }

  const Mesh& mesh_;
  const Raster& terrain_;
  const std::vector<Point>& anchors_;
  PixelSet walls_;
  double flank_m_;
};

/// Drops the spurs of a valley's sides: short ridges whose crests fall away, so that water gets
/// round them. The bed has their bulk already, and a weir would count it twice. A bank is longer,
/// or level, or abuts high ground at both ends. The first `given` weirs all stay.
void drop_spurs(const Mesh& mesh, std::size_t given, std::vector<Weir>& weirs) {
  const auto ends_of = [&](std::size_t i) { return mesh.ends(weirs[i].face); };
  std::map<NodeIndex, std::vector<std::size_t>> at_node;
  for (std::size_t i = 0; i < weirs.size(); ++i) {
    for (const NodeIndex node : ends_of(i)) at_node[node].push_back(i);
  }
  const auto is_spur = [&](std::size_t first) {
    std::vector<std::size_t> chain{first};
    std::set<NodeIndex> abutments;
    for (std::size_t k = 0; k < chain.size(); ++k) {
      const Weir& weir = weirs[chain[k]];
      if (weir.gap_width_m == 0 || chain.size() >= kFewestBankEdges) return false;
      for (const NodeIndex node : ends_of(chain[k])) {
        if (mesh.nodes()[node].bed_m > weir.gap_floor_m - kLeastRiseMetres) abutments.insert(node);
        for (const std::size_t next : at_node[node]) {
          if (std::ranges::count(chain, next) == 0) chain.push_back(next);
        }
      }
    }
    return abutments.size() < 2;
  };
  std::vector<Weir> kept;
  for (std::size_t i = 0; i < weirs.size(); ++i) {
    if (i < given || !is_spur(i)) kept.push_back(weirs[i]);
  }
  weirs = std::move(kept);
}

}  // namespace

std::vector<Point> choose_anchors(const Mesh& mesh, const Raster& terrain,
                                  const std::vector<Point>& landmarks,
                                  const std::function<bool(Point)>& wanted) {
  std::vector<Point> anchors = centroids(mesh);
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!wanted || wanted(anchors[cell])) anchors[cell] = anchor_of(mesh, cell, terrain);
  }
  const std::vector<CellIndex> marked = locate(mesh, landmarks);
  for (std::size_t i = 0; i < marked.size(); ++i) {
    // One that stands high, as on the bank itself, would wall its cell off.
    if (marked[i] == kNone) continue;
    const Point centroid = mesh.centroid(marked[i]);
    const double bed_m = mesh.bed_m(marked[i]) +
                         std::max(dot(mesh.bed_slope(marked[i]), landmarks[i] - centroid), 0.0);
    if (terrain.at(landmarks[i]) < bed_m + kLeastRiseMetres) anchors[marked[i]] = landmarks[i];
  }
  return anchors;
}

std::vector<Weir> find_weirs(const Mesh& mesh, const Raster& terrain,
                             const std::vector<Barrier>& barriers,
                             const std::vector<Point>& anchors,
                             const std::function<bool(Point)>& wanted) {
  std::vector<Weir> weirs = weirs_along(mesh, anchors, barriers);
  std::set<std::pair<CellIndex, int>> taken;
  for (const Weir& weir : weirs) taken.emplace(weir.face.cell, weir.face.side);
  const RidgeFinder finder(mesh, terrain, anchors, barriers);
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
    if (wanted && !wanted(mesh.centroid(cell))) continue;
    for (Face face{cell, 0}; face.side < mesh.sides(cell); ++face.side) {
      if (mesh.neighbour(face) < cell || taken.contains({cell, face.side})) continue;
      if (const std::optional<Weir> weir = finder.weir_on(face)) weirs.push_back(*weir);
    }
  }
  drop_spurs(mesh, taken.size(), weirs);
  return weirs;
}

Barrier barrier_on(const Raster& terrain, const Polyline& line) {
  const double step_m = terrain.pixel_m / 2;
  const int steps_aside = std::max(static_cast<int>(kCrestSearchMetres / step_m), 2);
  const double diagonal_m = length(terrain.extent().high - terrain.extent().low);
  Barrier barrier;
  for (std::size_t end = 1; end < line.size(); ++end) {
    const Point piece = line[end] - line[end - 1];
    const int steps = static_cast<int>(std::min(length(piece), diagonal_m) / terrain.pixel_m) + 1;
    for (int i = end == 1 ? 0 : 1; i <= steps; ++i) {
      const Point point = barrier.line.emplace_back(line[end - 1] + 1.0 * i / steps * piece);
      double& crest_m = barrier.crests_m.emplace_back(-Box::kFar);
      for (int aside = -steps_aside; aside <= steps_aside; ++aside)
        crest_m = std::max(crest_m, terrain.at(point + aside * step_m * normal_to(unit(piece))));
    }
  }
  return barrier;
}

}  // namespace tocsin

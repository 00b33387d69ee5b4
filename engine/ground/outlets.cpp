#include "engine/ground/outlets.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <unordered_set>

#include "engine/mesh/outer_faces.hpp"

namespace tocsin {
namespace {

constexpr double kReachMetres = 200;
constexpr double kReachCells = 8;
constexpr int kStaircaseFaces = 4;      // to each side
constexpr double kLeastCrossing = 0.2;  // the sine of the angle between a river and the outline

/// The fall of the valley's floor toward a face, per metre, along each axis. It is zero if any
/// ground a reach away is as low, or if the mesh is smaller than a reach.
Point fall_toward(const Mesh& mesh, Face face) {
  const Point end = mesh.centroid(face.cell);
  const double end_m = mesh.bed_m(face.cell);
  const double reach_m = std::max(kReachMetres, kReachCells * length(mesh.edge(face)));
  std::vector<CellIndex> queue{face.cell};
  std::unordered_set<CellIndex> seen{face.cell};
  CellIndex start = kNone;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const CellIndex cell = queue[next];
    if (length(mesh.centroid(cell) - end) > reach_m) {
      if (mesh.bed_m(cell) <= end_m) return {};
      if (start == kNone || mesh.bed_m(cell) < mesh.bed_m(start)) start = cell;
      continue;
    }
    for (Face side{cell, 0}; side.side < mesh.sides(cell); ++side.side) {
      const CellIndex neighbour = mesh.neighbour(side);
      if (neighbour != kNone && seen.insert(neighbour).second) queue.push_back(neighbour);
    }
  }
  if (start == kNone) return {};
  const Point course = end - mesh.centroid(start);
  return (mesh.bed_m(start) - end_m) / dot(course, course) * course;
}

Point outward_of(const Mesh& mesh, Face face) {
  const Segment edge = mesh.edge(face);
  return 1 / length(edge) * Point{edge.to.y - edge.from.y, edge.from.x - edge.to.x};
}

/// The outer faces, linked into loops.
class Outline {
 public:
  explicit Outline(const Mesh& mesh) : mesh_(mesh), faces_(outer_faces(mesh)) {
    std::map<NodeIndex, std::size_t> starting_at;
    std::map<NodeIndex, std::size_t> ending_at;
    for (std::size_t i = 0; i < faces_.size(); ++i) {
      const auto [from, to] = mesh.ends(faces_[i]);
      starting_at[from] = ending_at[to] = i;
    }
    for (const Face face : faces_) {
      const auto [from, to] = mesh.ends(face);
      links_.push_back({starting_at.at(to), ending_at.at(from)});
    }
  }

  [[nodiscard]] const std::vector<Face>& faces() const { return faces_; }
  [[nodiscard]] double bed_m(std::size_t at) const { return mesh_.bed_m(faces_[at].cell); }
  /// The next face, one `way` round or the other.
  [[nodiscard]] std::size_t next(std::size_t at, int way) const { return links_[at][way]; }

  /// A slanting edge is a staircase of faces, so its normal shows only over several of them.
  [[nodiscard]] Point outward(std::size_t at) const {
    Point sum;
    for_each_near(at, [&](std::size_t near) { sum = sum + outward_of(mesh_, faces_[near]); });
    return 1 / std::max(length(sum), 1.0) * sum;
  }

  [[nodiscard]] bool is_low_point(std::size_t at) const {
    bool lowest = true;
    for_each_near(at, [&](std::size_t near) { lowest = lowest && bed_m(near) >= bed_m(at); });
    return lowest;
  }

 private:
  template <class Visit>
  void for_each_near(std::size_t at, Visit visit) const {
    for (const int way : {0, 1}) {
      std::size_t near = at;
      for (int step = 0; step < kStaircaseFaces; ++step, near = next(near, way)) visit(near);
    }
  }

  const Mesh& mesh_;
  std::vector<Face> faces_;
  std::vector<std::array<std::size_t, 2>> links_;
};

}  // namespace

double outlet_slope(const Mesh& mesh, const std::vector<Face>& faces) {
  const Face lowest = std::ranges::min(faces, {}, [&](Face face) { return mesh.bed_m(face.cell); });
  return std::max(dot(fall_toward(mesh, lowest), outward_of(mesh, lowest)), 0.0);
}

// Where a valley leaves at a slant, one of its sides rises outward, and yet the river runs on along
// it. So an outlet takes in the outline for as far as the river heads across it.
std::vector<Boundary> find_outlets(const Mesh& mesh) {
  const Outline outline(mesh);
  std::vector<std::size_t> upward(outline.faces().size());
  std::iota(upward.begin(), upward.end(), 0);
  std::ranges::stable_sort(upward, {}, [&](std::size_t at) { return outline.bed_m(at); });
  std::vector<bool> taken(upward.size());
  std::vector<Boundary> outlets;
  for (const std::size_t floor : upward) {
    if (taken[floor] || !outline.is_low_point(floor)) continue;
    const Point fall = fall_toward(mesh, outline.faces()[floor]);
    const auto crosses = [&](std::size_t at) {
      return !taken[at] && dot(fall, outline.outward(at)) > kLeastCrossing * length(fall);
    };
    if (!crosses(floor)) continue;
    Boundary& outlet = outlets.emplace_back(Boundary{
        BoundaryKind::open, 0, {outline.faces()[floor]}, dot(fall, outline.outward(floor))});
    taken[floor] = true;
    for (const int way : {0, 1}) {
      for (std::size_t at = outline.next(floor, way); crosses(at); at = outline.next(at, way)) {
        taken[at] = true;
        outlet.faces.push_back(outline.faces()[at]);
      }
    }
  }
  return outlets;
}

}  // namespace tocsin

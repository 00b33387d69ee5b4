#pragma once

#include <vector>

#include "engine/core/geometry.hpp"
#include "engine/mesh/mesh.hpp"

namespace tocsin {

enum class DamType { arch, gravity, embankment };

struct Dam {
  DamType type = DamType::arch;
  Polyline line;
  double crest_level_m = 0;
};

/// The inner edges that stand for the dam on the mesh, each named from its lower-numbered cell:
/// those where the way from one centroid to the other crosses `line`, which need not follow edges.
std::vector<Face> dam_faces(const Mesh& mesh, const Polyline& line);

}  // namespace tocsin

#pragma once

#include <vector>

#include "engine/mesh/mesh.hpp"

namespace tocsin {

/// The cells, ordered so that each aligned run of `group` (a power of two), and each half of one,
/// holds cells that lie together, are of a size and are at a height. Such cells get wet together
/// and want the same time step. Moving or raising the mesh does not change the order.
std::vector<CellIndex> order_for_locality(const Mesh& mesh, int group);

}  // namespace tocsin

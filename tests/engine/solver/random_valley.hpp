#pragma once

#include "tests/support/water.hpp"

namespace tocsin::test {

/// A bumpy slope on uneven cells, with a lake let go at its top and perhaps a pond at its foot.
struct RandomValley {
  explicit RandomValley(unsigned seed, Scheme scheme = Scheme::hllc, int columns = 24);

  Mesh mesh;
  Problem problem;
};

/// The mesh with `move` applied to every node.
Mesh moved(const Mesh& mesh, const std::function<Node(Node)>& move);

}  // namespace tocsin::test

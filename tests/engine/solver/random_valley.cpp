#include "tests/engine/solver/random_valley.hpp"

#include <cmath>
#include <random>

#include "engine/mesh/resample.hpp"
#include "tests/support/grid.hpp"

namespace tocsin::test {

RandomValley::RandomValley(unsigned seed, Scheme scheme, int columns) {
  std::mt19937 random(seed);
  const auto up_to = [&](double most) { return most * static_cast<double>(random()) / 0x1p32; };
  const double slope = up_to(0.1);
  const double bumps_m = up_to(3);
  const Point waves{up_to(0.1), up_to(0.2)};
  const double stretch = 0.3 + up_to(3);
  const Mesh even = make_mesh({.size = {1, 100},
                               .columns = columns,
                               .rows = columns / 2,
                               .cells = static_cast<Cells>(seed % 3),
                               .jitter = 0.15,
                               .seed = seed});
  mesh = moved(even, [&](Node node) {
    const Point p{200 * std::expm1(stretch * node.position.x) / std::expm1(stretch),
                  node.position.y};
    return Node{p, -slope * p.x + bumps_m * std::sin(waves.x * p.x) * std::cos(waves.y * p.y)};
  });
  if (scheme == Scheme::lba) mesh = resample(mesh, {200.0 / columns, 150.0 / columns});
  const double lake_m = 3 + up_to(10);
  const double pond_m = -slope * up_to(300);
  problem = fill_to(
      mesh, [&](Point p) { return p.x < 50 ? lake_m : pond_m; }, 40, 0.02 + up_to(0.03));
  problem.method.scheme = scheme;
}

Mesh moved(const Mesh& mesh, const std::function<Node(Node)>& move) {
  std::vector<Node> nodes = mesh.nodes();
  for (Node& node : nodes) node = move(node);
  return {nodes, mesh.cells()};
}

}  // namespace tocsin::test

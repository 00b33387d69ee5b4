#include "engine/mesh/resample.hpp"

#include "engine/mesh/locator.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/grid.hpp"

namespace tocsin::test {
namespace {

double plane(Point p) { return 3 + 0.1 * (p.x - 5e5) - 0.2 * (p.y - 5e6); }

TEST_CASE("Resampling keeps a plane, and fits the extent") {
  const Mesh mesh = make_mesh({.origin = {5e5, 5e6},
                               .size = {100, 41},
                               .columns = 7,
                               .rows = 5,
                               .cells = Cells::mixed,
                               .bed_m = plane,
                               .jitter = 0.2});
  CHECK_FALSE(common_rectangle(mesh));
  const Mesh grid = resample(mesh, {2, 2});
  CHECK(is_grid(grid));
  CHECK(grid.cell_count() == 50 * 21);
  CHECK(length(grid.extent().high - mesh.extent().high) < 1e-6);
  for (CellIndex cell = 0; cell < grid.cell_count(); ++cell) {
    REQUIRE(grid.bed_m(cell) == Approx(plane(grid.centroid(cell))).margin(1e-6));
  }
}

TEST_CASE("Resampling leaves out what is off the mesh, unless a point there must be kept") {
  const Mesh wedge({{{0, 0}}, {{10, 0}}, {{0, 4}}}, {{0, 1, 2, kNone}});
  const Point tip{9.5, 0.1};
  CHECK(resample(wedge, {1, 1}).cell_count() == 9 + 6 + 4 + 1);
  CHECK(locate(resample(wedge, {1, 1}), {tip})[0] == kNone);
  CHECK(locate(resample(wedge, {1, 1}, {tip}), {tip})[0] != kNone);
  CHECK_THROWS_WITH(resample(wedge, {1e-4, 1e-4}), ContainsSubstring("20 million cells"));
}

TEST_CASE("Rectangles that rounding has made unequal are no grid, but have a size") {
  const Mesh mesh = make_mesh({.size = {40, 10}, .columns = 4, .rows = 2, .jitter = 1e-5});
  CHECK_FALSE(is_grid(mesh));
  CHECK(resample(mesh, common_rectangle(mesh).value_or(Point{1, 1})).cell_count() == 8);
}

TEST_CASE("A twisted quadrilateral has one bed, whichever corner comes first") {
  const std::vector<Node> nodes{{{0, 0}, 4}, {{1, 0}, 0}, {{1, 1}, 0}, {{0, 1}, 0}};
  CHECK(Mesh(nodes, {{0, 1, 2, 3}}).bed_m(0) == Approx(1));
  CHECK(Mesh(nodes, {{1, 2, 3, 0}}).bed_m(0) == Approx(1));
  CHECK_FALSE(is_grid(Mesh(nodes, {{1, 2, 3, 0}})));
}

}  // namespace
}  // namespace tocsin::test

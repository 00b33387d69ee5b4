#include "engine/mesh/mesh.hpp"

#include <cmath>

#include "engine/mesh/locator.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/grid.hpp"

namespace tocsin::test {

TEST_CASE("cells tile their rectangle and carry a plane bed exactly, even in UTM coordinates") {
  const Point origin = GENERATE(Point{0, 0}, Point{500'000, 5'000'000});
  const auto plane = [&](Point p) { return 3 + dot({0.1, -0.2}, p - origin); };
  const Mesh mesh = make_mesh({origin, {7, 5}, 10, 8, Cells::mixed, plane, 0.2});

  double area = 0;
  double outline = 0;
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
    area += mesh.area_m2(cell);
    REQUIRE(mesh.bed_m(cell) == Approx(plane(mesh.centroid(cell))).epsilon(1e-8));
    REQUIRE(length(mesh.bed_slope(cell) - Point{0.1, -0.2}) < 1e-8);
    for (Face face{cell, 0}; face.side < mesh.sides(cell); ++face.side) {
      if (mesh.neighbour(face) == kNone) {
        outline += length(mesh.edge(face).to - mesh.edge(face).from);
      } else {
        REQUIRE(mesh.neighbour(mesh.opposite(face)) == cell);
        REQUIRE(length(mesh.edge(mesh.opposite(face)).to - mesh.edge(face).from) == 0);
      }
    }
  }
  CHECK(area == Approx(35));
  CHECK(outline == Approx(24));
}

TEST_CASE("either winding, and a triangle written with four corners, give the same cells") {
  const std::vector<Node> nodes{{{0, 0}}, {{2, 0}}, {{2, 1}}, {{0, 1}}, {{4, 0}}};
  const Corners triangle = GENERATE(Corners{1, 4, 2, kNone}, Corners{1, 2, 4, kNone},
                                    Corners{1, 4, 2, 2}, Corners{1, 1, 4, 2}, Corners{1, 4, 2, 1});
  const Mesh mesh(nodes, {{3, 2, 1, 0}, triangle});
  CHECK(mesh.area_m2(0) == 2);
  CHECK(mesh.area_m2(1) == 1);
  CHECK(mesh.sides(1) == 3);
  CHECK(mesh.neighbour({1, 2}) == 0);
}

TEST_CASE("a cell that cannot be solved on is refused with its cause") {
  const std::vector<Node> nodes{{{0, 0}},     {{1, 0}},   {{1, 1}},       {{2, 0}},
                                {{0.9, 0.2}}, {{NAN, 0}}, {{5, 5}, -9999}};
  const auto with = [&](Corners cell) { return Mesh(nodes, {{0, 1, 2, kNone}, cell}); };
  CHECK_THROWS_WITH(with({0, 1, 3, kNone}), ContainsSubstring("no area"));
  CHECK_THROWS_WITH(with({0, 1, 2, 4}), ContainsSubstring("not convex"));
  CHECK_THROWS_WITH(with({0, 1, 4, kNone}), ContainsSubstring("overlaps"));
  CHECK_THROWS_WITH(with({0, 1, 7, kNone}), ContainsSubstring("does not exist"));
  CHECK_THROWS_WITH(with({0, 1, 5, kNone}), ContainsSubstring("not a number"));
  CHECK_THROWS_WITH(with({1, 3, 6, kNone}), ContainsSubstring("no-data"));
  CHECK_THROWS_AS(Mesh(nodes, {}), InputError);
}

TEST_CASE("points on an outer edge, an inner edge or a node get one cell; those outside none") {
  const Mesh mesh = make_mesh({{0, 0}, {2, 2}, 2, 2});
  CHECK(locate(mesh, {{1.5, 1.5}, {2, 0.5}, {0.5, 1}, {1, 1}, {3, 1}, {NAN, 1}}) ==
        std::vector<CellIndex>{3, 1, 0, 0, kNone, kNone});
}

}  // namespace tocsin::test

// Faults that users have met in other flood programs, each named for where it was reported.
// Those that concern files and places are in tests/validation/known_faults_test.cpp.

#include <algorithm>
#include <cmath>

#include "tests/engine/solver/random_valley.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/exact.hpp"
#include "tests/support/grid.hpp"

namespace tocsin::test {
namespace {

/// Runs the rest of the test once for each scheme.
Problem for_each_scheme(Problem problem) {
  problem.method.scheme = GENERATE(from_range(kSchemes));
  UNSCOPED_INFO("scheme " << static_cast<int>(problem.method.scheme));
  return problem;
}

Field west_of(double x_m, double level_m, double beyond_m = -1e9) {
  return [=](Point p) { return p.x < x_m ? level_m : beyond_m; };
}

Boundary inflow(const Mesh& mesh, double discharge_m3_s) {
  return {BoundaryKind::discharge, discharge_m3_s,
          outer_faces(mesh, [](Point p) { return p.x == 0; })};
}

TEST_CASE("ANUGA: an inlet with no flow does not tilt a still lake", "[slow]") {
  const Mesh mesh =
      make_mesh({.size = {100, 40}, .columns = 25, .rows = 10, .bed_m = [](Point p) {
                   return p.y / 20 + 4 * std::exp(-std::pow(length(p - Point{50, 20}) / 8, 2));
                 }});
  Problem problem = for_each_scheme(fill_to(mesh, west_of(100, 3), 400));
  problem.boundaries = {inflow(mesh, 0)};
  problem.stepping = Stepping::global;
  const Solution solution = solve(mesh, problem);
  if (problem.method.scheme != Scheme::lba)
    CHECK(solution.totals.ticks > 900);  // blocks always rest
  CHECK(solution.fastest_m_s() < 1e-9);
  CHECK(relative_l1(mesh, solution.depths_m(), problem.depth_m) < 1e-7);
}

TEST_CASE("SFINCS, MDAL: a high datum and map coordinates change nothing", "[slow]") {
  const Mesh mesh = make_mesh(
      {.size = {70, 2.8}, .columns = 100, .rows = 4, .bed_m = [](Point p) { return -p.x / 97; }});
  const Problem problem = for_each_scheme(fill_to(mesh, west_of(21, 1), 20, 0.02));
  const Mesh far = moved(mesh, [](Node n) {
    return Node{n.position + Point{5e5, 5e6}, n.bed_m + 1500};
  });
  const Solution here = solve(mesh, problem);
  const Solution there = solve(far, problem);
  CHECK(relative_l1(far, there.depths_m(), here.depths_m()) < 1e-3);
  CHECK(there.impacts[90].arrival_s.value_or(0) ==
        Approx(here.impacts[90].arrival_s.value_or(1)).epsilon(1e-3));
  CHECK(there.volume_error() < 1e-7);
}

TEST_CASE("GeoClaw: water over a cliff gains no more speed than its fall gives") {
  const Mesh mesh = make_mesh(
      {.size = {300, 5}, .columns = 60, .bed_m = [](Point p) { return p.x < 101 ? 50 : 0; }});
  const Solution solution = solve(mesh, for_each_scheme(fill_to(mesh, west_of(100, 51), 60)));
  CHECK(solution.impacts[59].arrival_s);
  CHECK(solution.totals.max_speed_m_s < std::sqrt(2 * kG * 50 + 4 * kG * 1));
}

TEST_CASE("BG_Flood: a film on a steep slope is slow, and does not set the step") {
  const Mesh mesh =
      make_mesh({.size = {200, 2}, .columns = 100, .bed_m = [](Point p) { return p.x / 10; }});
  Problem problem = for_each_scheme(fill_to(mesh, west_of(200, 5), 30, 0.03));
  for (double& depth_m : problem.depth_m) depth_m = std::max(depth_m, 0.001);
  problem.stepping = Stepping::global;
  const Solution solution = solve(mesh, problem);
  const double normal_m_s = std::pow(0.001, 2.0 / 3) * std::sqrt(0.1) / 0.03;
  CHECK(solution.fastest_m_s() < 1.1 * normal_m_s);
  CHECK(-solution.flow[60].velocity_m_s.x > 0.5 * normal_m_s);
  CHECK(30.0 / solution.totals.ticks > 0.4 * 2 / std::sqrt(kG * 5));
}

TEST_CASE("GeoClaw: a depth a hair below zero is dry ground") {
  const Mesh mesh = make_mesh({.origin = {-50, 0}, .size = {100, 0.1}, .columns = 1000});
  Problem problem = for_each_scheme(fill_to(mesh, west_of(0, 1), 6));
  problem.depth_m[510] = -1e-15;
  const Solution solution = solve(mesh, problem);
  const Flow& at_dam = solution.flow[500];
  CHECK(at_dam.depth_m == Approx(4.0 / 9).epsilon(0.025));
  CHECK(at_dam.depth_m * at_dam.velocity_m_s.x == Approx(0.928).epsilon(0.02));
  CHECK(solution.flow[500 + static_cast<int>(60 * 2 * std::sqrt(kG))].depth_m == 0);
}

TEST_CASE("FUNWAVE: a perched lake drains with no negative depth and no loss", "[slow]") {
  const Mesh mesh = make_mesh({.size = {200, 20}, .columns = 50, .rows = 5, .bed_m = [](Point p) {
                                 return 0.2 * std::clamp(140 - p.x, 0.0, 100.0);
                               }});
  const Solution solution = solve(mesh, for_each_scheme(fill_to(mesh, west_of(40, 23), 300, 0.02)));
  CHECK(solution.flow[0].depth_m < 0.05);
  CHECK(solution.totals.min_depth_m >= 0);
  CHECK(solution.volume_error() < 1e-7);
}

TEST_CASE("Oceananigans: a dry mesh steps, and does not leap over an inflow") {
  const Mesh mesh = make_mesh({.size = {1000, 10}, .columns = 100});
  Problem problem = for_each_scheme(fill_to(mesh, west_of(0, 0), 60, 0.03));
  CHECK(solve(mesh, problem).depths_m() == problem.depth_m);

  problem.boundaries = {inflow(mesh, 10)};
  const Solution solution = solve(mesh, problem);
  CHECK(solution.totals.volume_m3 == Approx(600).epsilon(1e-5));
  CHECK(solution.impacts[0].arrival_s.value_or(60) < 1.5);  // 0.1 m takes 1 s
  CHECK(solution.impacts[0].max_depth_m < 1);
}

TEST_CASE("REMORA: the first step of still water is set by its waves") {
  const Mesh mesh = make_mesh({.size = {400, 10}, .columns = 40});
  const Solution solution = solve(mesh, for_each_scheme(fill_to(mesh, west_of(200, 10), 1.01)));
  CHECK(solution.totals.ticks >= 2);
}

TEST_CASE("SFINCS, GeoClaw: maxima do not depend on the output interval") {
  const Mesh mesh = make_mesh({.size = {1000, 2}, .columns = 500});
  Problem problem = for_each_scheme(fill_to(mesh, west_of(20, 2, 1), 100));
  problem.probes = {50, 180};  // the pulse passes them at about 25 s and 90 s
  const auto peaks = [&](double interval_s) {
    problem.sample_interval_s = interval_s;
    Solver solver(mesh, problem);
    solver.advance_to(100);
    if (interval_s == 60) CHECK(solver.probe_depths_m(0).back() < 1.02);
    return std::pair(solver.probe_impact(0).max_depth_m, solver.probe_impact(1).max_depth_m);
  };
  const auto seldom = peaks(60);
  CHECK(seldom == peaks(0.1));
  CHECK(seldom.first > 1.3);
  CHECK(seldom.second > 1.15);
}

TEST_CASE("GeoClaw: speeds in a film stay out of the maxima") {
  const Mesh mesh = make_mesh({.size = {20, 0.1}, .columns = 200});
  const Solution solution = solve(mesh, for_each_scheme(fill_to(mesh, west_of(5, 0.009), 10)));
  CHECK(solution.fastest_m_s() > 0.3);
  CHECK(solution.totals.max_speed_m_s == 0);
}

TEST_CASE("ANUGA, SFINCS: samples come once each, at the times asked, late in a run too") {
  const Mesh mesh = make_mesh({.size = {100, 100}});
  Problem problem = for_each_scheme(fill_to(mesh, west_of(100, 1), 7010.3));
  problem.boundaries = {inflow(mesh, 1)};
  problem.probes = {0};
  problem.sample_interval_s = 0.1;
  Solver solver(mesh, problem);
  solver.advance_to(problem.duration_s);
  const std::vector<float> depths = solver.probe_depths_m(0);
  REQUIRE(depths.size() == 70'104);
  for (std::size_t i = 70'000; i < depths.size(); ++i) {
    REQUIRE(depths[i] == Approx(1 + 1e-5 * static_cast<double>(i)).margin(2e-6).epsilon(0));
  }
}

}  // namespace
}  // namespace tocsin::test

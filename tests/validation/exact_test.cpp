// The cases that have exact solutions.

#include "tests/support/exact.hpp"

#include <algorithm>
#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/grid.hpp"
#include "tests/validation/case.hpp"

namespace tocsin::test {
namespace {

constexpr const char* kDepthError = "depth, relative L1 error, %";

bool second_order(Scheme scheme) { return scheme == Scheme::hllc || scheme == Scheme::llf; }

/// Plots the level along a channel, and returns the depth's error in per cent.
double compare(const Case& run, const Solution& solution, const Field& exact_m,
               const std::string& title) {
  const Mesh& mesh = run.valley.mesh;
  const Scheme scheme = run.valley.method.scheme;
  const Panel panel{"exact", title + ": level (m) along x (m)"};
  const double y = mesh.centroid(run.valley.places[0].cell).y;
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
    const Point at = mesh.centroid(cell);
    if (std::abs(at.y - y) > 1e-6) continue;
    panel.plot(name_of(scheme), at.x, mesh.bed_m(cell) + solution.flow[cell].depth_m);
    if (scheme == Scheme::hllc) panel.plot("exact", at.x, mesh.bed_m(cell) + exact_m(at));
  }
  return 100 * relative_l1(mesh, solution, exact_m);
}

double worst_discharge_error_percent(const Solution& solution, double discharge_m2_s) {
  double worst = 0;
  for (const Flow& flow : solution.flow) {
    worst = std::max(worst, std::abs(flow.depth_m * flow.velocity_m_s.x / discharge_m2_s - 1));
  }
  return 100 * worst;
}

// The expected values are those that SWASHES 1.05 prints (Delestre et al. 2013).
TEST_CASE("Our exact solutions are those of an independent source") {
  CHECK(dam_break(0.005, 0.001, 0.5, 6).depth_m == Approx(0.002539365));
  CHECK(dam_break(0.005, 0, 0.5, 6).depth_m == Approx(0.001464722));
  CHECK(bump_depth_m(4.42, 2, 9.5) == Approx(1.727941));
  CHECK(bump_depth_m(0.18, 0.33, 7.5) == Approx(0.4137357));
  CHECK(bump_depth_m(0.18, 0.33, 11.5) == Approx(0.08039693));
  CHECK(bump_depth_m(0.18, 0.33, 13.5) == Approx(0.33));
  CHECK(macdonald_depth_m(350) == Approx(1.000208));
  CHECK(Bowl{1, 0.1, std::sqrt(0.8)}.depth_m({0.5, 0.5}, 0) == Approx(0.046875));
}

TEST_CASE("Ritter and Stoker") {
  const auto [name, title, tailwater_m] = GENERATE(table<std::string, std::string, double>(
      {{"ritter", "Ritter", 0}, {"stoker", "Stoker", 0.2}}));
  const Field exact_m = [h = tailwater_m](Point p) { return dam_break(1, h, p.x, 6).depth_m; };
  for (const Scheme scheme : kSchemes) {
    Case run(site_of(name), scheme);
    Measure{title + ", 500 cells", kDepthError}.at_most(second_order(scheme) ? 0.5 : 2, scheme,
                                                        compare(run, run.finish(), exact_m, title));
  }
  Case superbee(site_of(name), Scheme::hllc, {"forecast.limiter=superbee"});
  Measure{title + ", 500 cells", "the same with superbee"}.at_most(
      0.5, Scheme::hllc, 100 * relative_l1(superbee.valley.mesh, superbee.finish(), exact_m));
}

TEST_CASE("Still water beside a dry hump") {
  for (const Scheme scheme : kSchemes) {
    Case run(site_of("still-water"), scheme, {"forecast.stepping=global"});
    Measure{"Still water, dry hump", "speed with no cell asleep, mm/s"}.at_most(
        1, scheme, 1000 * run.finish().fastest_m_s());
  }
}

TEST_CASE("A smooth wave converges at each scheme's order") {
  const auto error = [](Scheme scheme, Cells cells, int columns) {
    const Mesh mesh = make_mesh({.origin = {-40, 0},
                                 .size = {100, 400.0 / columns},
                                 .columns = columns,
                                 .rows = 4,
                                 .cells = cells});
    Problem problem = fill_to(
        mesh, [](Point p) { return simple_wave(p.x, 0).depth_m; }, 5);
    for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
      problem.velocity_m_s.push_back({simple_wave(mesh.centroid(cell).x, 0).velocity_m_s, 0});
    }
    problem.method.scheme = scheme;
    return relative_l1(mesh, solve(mesh, problem),
                       [](Point p) { return simple_wave(p.x, 5).depth_m; });
  };
  for (const Scheme scheme : kSchemes) {
    for (const Cells cells : {Cells::quads, Cells::triangles}) {
      if (scheme == Scheme::lba && cells != Cells::quads) continue;
      const double order = std::log2(error(scheme, cells, 200) / error(scheme, cells, 400));
      Measure{"Smooth wave, 200 to 400 cells",
              cells == Cells::quads ? "order on squares" : "order on triangles"}
          .at_least(second_order(scheme) ? 1.8 : 0.8, scheme, order);
    }
  }
}

TEST_CASE("MacDonald's channel") {
  for (const Scheme scheme : kSchemes) {
    Case run(site_of("macdonald"), scheme);
    const double error = compare(
        run, run.finish(), [](Point p) { return macdonald_depth_m(p.x); }, "MacDonald");
    Measure{"MacDonald, with friction", kDepthError}.at_most(second_order(scheme) ? 0.5 : 2, scheme,
                                                             error);
  }
}

TEST_CASE("Subcritical flow over a bump") {
  for (const Scheme scheme : kSchemes) {
    Case run(site_of("bump-subcritical"), scheme);
    const double error = compare(
        run, run.finish(), [](Point p) { return bump_depth_m(4.42, 2, p.x); }, "Subcritical bump");
    Measure{"Subcritical bump, 100 cells", kDepthError}.at_most(second_order(scheme) ? 0.5 : 2,
                                                                scheme, error);
  }
  const auto error = [](const std::string& gradient) {
    Case run(site_of("bump-subcritical"), Scheme::hllc,
             {"terrain.cell_size=0.125", "forecast.gradient=" + gradient});
    return worst_discharge_error_percent(run.finish(), 4.42);
  };
  const double surface = error("surface");
  Measure{"Subcritical bump, 200 cells", "worst discharge error, %"}.at_most(2, Scheme::hllc,
                                                                             surface);
  Measure{"Subcritical bump, 200 cells", "the same with depth gradients", "far larger"}.at_least(
      surface, Scheme::hllc, error("depth"));
}

TEST_CASE("Flow over a bump with a shock") {
  const auto [cells, size, papers] =
      GENERATE(table<std::string, std::string, int>({{"100", "0.25", 15}, {"200", "0.125", 2}}));
  const std::string title = "Bump with a shock, " + cells + " cells";
  const std::string setting = "terrain.cell_size=" + size;
  for (const Scheme scheme : kSchemes) {
    Case run(site_of("bump-shock"), scheme, {setting});
    const Solution solution = run.finish();
    const double error = compare(
        run, solution, [](Point p) { return bump_depth_m(0.18, 0.33, p.x); }, title);
    Measure{title, kDepthError}.at_most(second_order(scheme) ? 1 : 5, scheme, error);
    const Measure discharge{title, "worst discharge error, %", std::to_string(papers)};
    const double worst = worst_discharge_error_percent(solution, 0.18);
    scheme == Scheme::hllc ? discharge.at_most(papers, scheme, worst)
                           : discharge.note(scheme, worst);
  }
  Case plain(site_of("bump-shock"), Scheme::hllc, {setting, "forecast.limiter=barth-jespersen"});
  Measure{title, "the same with the default limiter"}.note(
      Scheme::hllc, worst_discharge_error_percent(plain.finish(), 0.18));
  Case run(site_of("bump-shock"), Scheme::hllc, {setting, "forecast.gradient=depth"});
  Measure{title, "the same with depth gradients", cells == "200" ? "far larger" : ""}.note(
      Scheme::hllc, worst_discharge_error_percent(run.finish(), 0.18));
}

TEST_CASE("Thacker's bowl") {
  const Bowl bowl{2000, 1, 1800};
  const double half_s = bowl.period_s() / 2;
  const Field exact_m = [&](Point p) { return bowl.depth_m(p, half_s); };
  for (const Scheme scheme : kSchemes) {
    Case fine(site_of("bowl"), scheme, {"terrain.cell_size=40"});
    Case run(site_of("bowl"), scheme);
    const double error = compare(run, run.at(half_s), exact_m, "Bowl at half a period");
    const double order =
        std::log2(error / (100 * relative_l1(fine.valley.mesh, fine.at(half_s), exact_m)));
    Measure{"Thacker's bowl, 80 m cells", kDepthError}.at_most(5, scheme, error);
    Measure{"Thacker's bowl, 80 m cells", "order, to 40 m", "1.0 (`lba`)"}.at_least(0.8, scheme,
                                                                                    order);

    run.finish();
    run.plot_series({"exact", "Bowl, ten periods: depth (m) at the centre in time (s)"}, "centre");
    const std::vector<float> depths = run.solver.probe_depths_m(run.place("centre"));
    const auto [low, high] =
        std::minmax_element(depths.end() - std::ssize(depths) / 10, depths.end());
    const double swing_m = bowl.depth_m({}, 0) - bowl.depth_m({}, half_s);
    Measure{"Thacker's bowl, 80 m cells", "swing left in the tenth period, %"}.at_most(
        100, scheme, 100 * (*high - *low) / swing_m);
  }
}

}  // namespace
}  // namespace tocsin::test

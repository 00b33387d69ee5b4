// The cases with nothing exact or measured at hand: volume, symmetry, convergence and agreement.

#include <algorithm>
#include <cmath>

#include "engine/mesh/locator.hpp"
#include "tests/support/catch.hpp"
#include "tests/validation/case.hpp"

namespace tocsin::test {
namespace {

/// What `other` has at the centres of `run`'s cells.
std::vector<double> seen_from(const Case& run, const Case& other, const std::vector<double>& values,
                              const std::function<Point(Point)>& move) {
  std::vector<Point> centres(run.valley.mesh.cell_count());
  for (CellIndex cell = 0; cell < run.valley.mesh.cell_count(); ++cell) {
    centres[cell] = move(run.valley.mesh.centroid(cell));
  }
  std::vector<double> seen;
  for (const CellIndex cell : locate(other.valley.mesh, centres)) seen.push_back(values.at(cell));
  return seen;
}

struct Study {
  std::string name;
  std::string title;
  std::string gauge;
  std::string quick_cell_size;  ///< for the tests; the record uses the site's own
};

TEST_CASE("The schemes agree, and keep the volume") {
  const Study study = GENERATE(Study{"adverse-slope", "Adverse slope", "G3", "0.1"},
                               Study{"pool", "Closed pool", "corner", "0.1"},
                               Study{"pool-with-pyramid", "Pool with a pyramid", "corner", "0.1"},
                               Study{"partial-dam-break", "Partial dam break", "below", "5"},
                               Study{"circular-dam-break", "Circular dam break", "outside", "5"},
                               Study{"oblique-city", "Oblique city", "street", "0.1"});
  std::vector<double> by_default;
  for (const Scheme scheme : kSchemes) {
    Case run(site_of(study.name), scheme,
             unless_recording("terrain.cell_size=" + study.quick_cell_size));
    const Solution solution = run.finish();
    CHECK(solution.totals.min_depth_m >= 0);
    Measure{study.title, "volume error, parts in 10⁹"}.at_most(1000, scheme,
                                                               1e9 * solution.volume_error());
    run.plot_series(
        {"agreement", study.title + ": depth (m) at \"" + study.gauge + "\" in time (s)"},
        study.gauge);
    if (scheme == Scheme::hllc) {
      by_default = solution.max_depths_m();
      run.plot_map({"maps", study.title + ": greatest depth (m)"}, by_default,
                   study.name == "oblique-city" ? 10 : 1e9);
    } else {
      Measure{study.title, "greatest depths against `hllc`, L1, %"}.at_most(
          10, scheme, 100 * relative_l1(run.valley.mesh, solution.max_depths_m(), by_default));
    }
  }
}

TEST_CASE("The circular dam break is symmetric, and converges") {
  // The water starts in whole cells, so sizes are compared with a far finer run.
  Case fine(site_of("circular-dam-break"), Scheme::hllc, {"terrain.cell_size=0.8"});
  const std::vector<double> truth = fine.finish().depths_m();
  for (const Scheme scheme : kSchemes) {
    std::vector<double> errors;
    for (const std::string size : {"5", "2.5"}) {
      Case run(site_of("circular-dam-break"), scheme,
               {"terrain.cell_size=" + size, "forecast.stepping=global"});
      const Mesh& mesh = run.valley.mesh;
      const std::vector<double> depths = run.finish().depths_m();
      errors.push_back(
          relative_l1(mesh, depths, seen_from(run, fine, truth, [](Point p) { return p; })));
      if (size != "5") continue;
      const auto turned = seen_from(run, run, depths, [](Point p) {
        return Point{200 - p.y, p.x};
      });
      Measure{"Circular dam break", "change on a quarter turn, L1, %"}.at_most(
          0.01, scheme, 100 * relative_l1(mesh, depths, turned));
    }
    Measure{"Circular dam break", "gain from halving the cells"}.at_least(1.3, scheme,
                                                                          errors[0] / errors[1]);
  }
}

}  // namespace
}  // namespace tocsin::test

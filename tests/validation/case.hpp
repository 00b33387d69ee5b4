#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/forecast/valley.hpp"
#include "tests/support/water.hpp"
#include "tests/validation/record.hpp"

namespace tocsin::test {

std::filesystem::path site_of(const std::string& name);

/// A site file, read and posed as `tocsin forecast` does it, and solved as far as it is asked.
class Case {
 public:
  Case(const std::filesystem::path& site, Scheme scheme, std::vector<std::string> settings = {});

  Solution at(double time_s);
  Solution finish() { return at(valley.horizon_s); }

  [[nodiscard]] CellIndex cell_at(Point point) const;
  [[nodiscard]] std::size_t place(const std::string& id) const;
  /// Plots a place's depth through time.
  void plot_series(const Panel& panel, const std::string& id) const;
  /// Plots a value for each cell, of those west of `east_m`.
  void plot_map(const Panel& panel, const std::vector<double>& values, double east_m = 1e9) const;

  const Valley valley;
  Solver solver;
};

}  // namespace tocsin::test

#pragma once

#include <functional>
#include <vector>

#include "engine/forecast/forecast.hpp"

namespace tocsin {

/// One prepared failure: what happens at each place, and what each sensor would read.
struct LibraryEntry {
  Scenario scenario;
  std::vector<Impact> places;
  std::vector<std::vector<float>> sensor_levels_m;  ///< [sensor][sample], from the failure on
  double sample_interval_s = 0;
};

/// Entries by rising lake level.
using Library = std::vector<LibraryEntry>;

/// What a valley file holds.
struct PreparedValley {
  Valley valley;
  Library library;
};

/// Rising levels that span the reservoir's range and include today's.
std::vector<double> library_levels_m(const Reservoir& reservoir);

/// Runs a full collapse at each of those levels. `progress` is called before each run and after
/// the last. Returns no entries once `cancelled` returns true.
Library build_library(const Valley& valley,
                      const std::function<void(std::size_t done, std::size_t total)>& progress = {},
                      const std::function<bool()>& cancelled = {});

}  // namespace tocsin

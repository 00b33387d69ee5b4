#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/forecast/valley.hpp"
#include "engine/solver/solver.hpp"

namespace tocsin {

struct Scenario {
  double lake_level_m = 0;  ///< unused in a valley without a reservoir
  Breach breach;
};

struct Forecast {
  std::vector<Impact> places;                       ///< in the valley's order
  std::vector<std::vector<float>> place_depths_m;   ///< [place][sample]
  std::vector<std::vector<float>> sensor_levels_m;  ///< [sensor][sample]
  double sample_interval_s = 0;
  Totals totals;
};

/// Follows a run from the solving thread. Either member may be empty.
struct ForecastWatcher {
  /// Return false to cancel.
  std::function<bool(double time_s)> on_progress;
  /// Called once for each place, soon after the front reaches it. The maxima are those so far.
  std::function<void(std::size_t place, const Impact& impact)> on_arrival;
};

/// Solves one scenario to the valley's horizon. Returns nothing if cancelled.
std::optional<Forecast> run_forecast(const Valley& valley, const Scenario& scenario,
                                     double sample_interval_s, const ForecastWatcher& watcher = {});

}  // namespace tocsin

#include "engine/forecast/library.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tocsin {
namespace {

constexpr int kLevelSteps = 5;

constexpr double kTraceInterval = 1;
/// Seconds. By then a failure has long been told from the readings.
constexpr double kTraceDuration = 3600;

LibraryEntry make_entry(const Scenario& scenario, Forecast forecast) {
  for (std::vector<float>& trace : forecast.sensor_levels_m) {
    trace.resize(std::min(trace.size(), whole_intervals(kTraceDuration, kTraceInterval) + 1));
    trace.shrink_to_fit();
  }
  return {scenario, std::move(forecast.places), std::move(forecast.sensor_levels_m),
          forecast.sample_interval_s};
}

}  // namespace

std::vector<double> library_levels_m(const Reservoir& reservoir) {
  std::vector<double> levels{reservoir.lowest_level_m, reservoir.level_m,
                             reservoir.highest_level_m};
  const double step = (reservoir.highest_level_m - reservoir.lowest_level_m) / kLevelSteps;
  for (int i = 1; i < kLevelSteps; ++i) {
    const double level = reservoir.lowest_level_m + i * step;
    if (std::abs(level - reservoir.level_m) > step / 3) levels.push_back(level);
  }
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  return levels;
}

Library build_library(const Valley& valley,
                      const std::function<void(std::size_t done, std::size_t total)>& progress,
                      const std::function<bool()>& cancelled) {
  if (!valley.reservoir) throw InputError("a library of failures needs a reservoir");
  const std::vector<double> levels = library_levels_m(*valley.reservoir);
  const ForecastWatcher watcher{.on_progress = [&](double) { return !cancelled || !cancelled(); }};
  Library library;
  for (const double level_m : levels) {
    if (progress) progress(library.size(), levels.size());
    const Scenario scenario{level_m, {BreachKind::collapse}};
    std::optional<Forecast> forecast = run_forecast(valley, scenario, kTraceInterval, watcher);
    if (!forecast) return {};
    library.push_back(make_entry(scenario, std::move(*forecast)));
  }
  if (progress) progress(levels.size(), levels.size());
  return library;
}

}  // namespace tocsin

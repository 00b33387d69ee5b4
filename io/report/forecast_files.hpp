#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/forecast/forecast.hpp"

namespace tocsin {

/// How a forecast was run, for summary.json.
struct RunFacts {
  int threads = 0;
  std::string runtime;
  double solve_wall_s = 0;
};

/// The files that `write_forecast_files` writes.
std::vector<std::filesystem::path> forecast_files(const std::filesystem::path& folder);

/// Writes places.csv, series.csv and summary.json. None replaces an earlier file until all three
/// are on the disk.
void write_forecast_files(const std::filesystem::path& folder, const Valley& valley,
                          const Forecast& forecast, const RunFacts& facts);

}  // namespace tocsin

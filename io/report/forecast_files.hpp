#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/forecast/forecast.hpp"
#include "io/report/flood_maps.hpp"

namespace tocsin {

/// How a forecast was run, for summary.json.
struct RunFacts {
  int threads = 0;
  std::string runtime;
  double solve_wall_s = 0;
};

/// The files that `write_forecast_files` writes.
std::vector<std::filesystem::path> forecast_files(const std::filesystem::path& folder);

/// Writes the tables, the summary and the maps. None replaces an earlier file until all are on the
/// disk.
void write_forecast_files(const std::filesystem::path& folder, const Valley& valley,
                          const Forecast& forecast, const RunFacts& facts, FloodMaps& maps);

}  // namespace tocsin

#pragma once

#include <filesystem>

#include "engine/forecast/forecast.hpp"

namespace tocsin {

/// Solves the valley's own scenario and writes all its files. It stops on Ctrl-C. `frames` is 0 for
/// the usual number. Needs a live Runtime.
Forecast forecast_into(const std::filesystem::path& folder, const Valley& valley, int frames = 0,
                       ForecastWatcher watcher = {});

}  // namespace tocsin

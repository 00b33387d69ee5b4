#pragma once

#include <string>

#include "io/report/flood_tape.hpp"

namespace tocsin {

/// A forecast as one page that needs no other file, and no script but for its slider.
std::string report_html(const Valley& valley, const Forecast& forecast, const FloodTape& tape,
                        const std::string& date);

}  // namespace tocsin

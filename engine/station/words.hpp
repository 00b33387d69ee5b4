#pragma once

#include <string>

#include "engine/station/alert.hpp"

namespace tocsin {

/// "8.40 m"
std::string metres(double length_m);

/// Two digits: "83" or "14000"
std::string roughly(double value);

/// "45 s", "12 min" or "3 h"
std::string duration_in_words(double duration_s);

/// "20260301T120004Z"
std::string compact_time(Time time);

/// "EXERCISE: FAILURE (live forecast)"
std::string headline(const Alert& alert);

}  // namespace tocsin

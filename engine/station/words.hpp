#pragma once

#include <string>

#include "engine/station/alert.hpp"
#include "engine/station/quality.hpp"

namespace tocsin {

/// "8.40 m"
std::string metres(double length_m);

/// Two digits: "83" or "14000"
std::string roughly(double value);

/// "45 s", "12 min" or "3 h"
std::string duration_in_words(double duration_s);

/// "20260301T120004Z"
std::string compact_time(Time time);

/// "POTENTIAL FAILURE"
std::string level_in_words(AlertLevel level);

/// "SUSPECT"
std::string health_in_words(Health health);

/// "unsafe for everyone"; empty for none.
std::string hazard_in_words(Hazard hazard);

/// "H4"; empty for none.
std::string hazard_name(Hazard hazard);

/// "EXERCISE: FAILURE (live forecast)"
std::string headline(const Alert& alert);

/// The name, or else the id.
const std::string& name_of(const PlaceForecast& place);
const std::string& site_name_of(const Alert& alert);

}  // namespace tocsin

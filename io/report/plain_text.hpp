#pragma once

#include <string>

#include "engine/forecast/forecast.hpp"

namespace tocsin {

/// "H1" to "H6"; empty for none.
std::string hazard_name(Hazard hazard);

/// "42.5 s", "3 min 05 s", "1 h 07 min".
std::string duration_text(double seconds);

/// "collapse, with the lake at 100 m"
std::string describe_scenario(const Scenario& scenario);

/// What `tocsin check` prints: the mesh, the dam, the lake, the places and the sensors.
std::string describe_valley(const Valley& valley);

/// A table of the places in order of arrival.
std::string describe_impacts(const Valley& valley, const std::vector<Impact>& impacts);

}  // namespace tocsin

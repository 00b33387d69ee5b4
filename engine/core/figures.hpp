#pragma once

// Numbers for messages about a site.

#include <cmath>
#include <iomanip>
#include <sstream>
#include <string>

namespace tocsin {

/// "125 m²", for a figure that is itself an estimate.
inline std::string whole(double value, const char* unit) {
  return std::to_string(std::llround(value)) + ' ' + unit;
}

/// "99.5 m" or "100.125 m", for a level that is to be held against one that the user gave.
inline std::string to_the_mm(double length_m) {
  std::ostringstream text;
  text << std::setprecision(10) << std::round(1000 * length_m) / 1000 + 0.0 << " m";
  return text.str();
}

}  // namespace tocsin

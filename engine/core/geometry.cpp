#include "engine/core/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace tocsin {

double length(Point offset) { return std::sqrt(dot(offset, offset)); }

double distance(Point point, Segment segment) {
  const Point along = segment.to - segment.from;
  const Point offset = point - segment.from;
  const double span = dot(along, along);
  const double share = span > 0 ? std::clamp(dot(offset, along) / span, 0.0, 1.0) : 0.0;
  return length(offset - share * along);
}

std::string to_string(Point point) {
  const auto centimetres = [](double metres) { return std::round(100 * metres) / 100 + 0.0; };
  std::ostringstream text;
  text << std::setprecision(12) << '(' << centimetres(point.x) << ", " << centimetres(point.y)
       << ')';
  return text.str();
}

}  // namespace tocsin

#pragma once

#include <string>
#include <vector>

namespace tocsin {

/// A position or an offset on the map, in metres.
struct Point {
  double x = 0;
  double y = 0;
};

using Polyline = std::vector<Point>;

constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
constexpr Point operator*(double scale, Point a) { return {scale * a.x, scale * a.y}; }
constexpr double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }

double length(Point offset);

struct Segment {
  Point from;
  Point to;
};

constexpr Point midpoint(Segment s) { return s.from + 0.5 * (s.to - s.from); }

inline double length(Segment s) { return length(s.to - s.from); }
double distance(Point point, Segment segment);

/// "(4701.18, 4143.41)", for messages.
std::string to_string(Point point);

}  // namespace tocsin

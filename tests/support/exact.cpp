#include "tests/support/exact.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tocsin::test {
namespace {

/// Where `too_low` turns false between two bounds.
template <class Test>
double bisect(double low, double high, Test too_low) {
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (too_low(middle) ? low : high) = middle;
  }
  return low;
}

/// The depth at which the rarefaction and the bore give the water between them the same speed.
double middle_depth_m(double lake_m, double tailwater_m) {
  return bisect(tailwater_m, lake_m, [&](double h) {
    const double rarefaction = 2 * (std::sqrt(kG * lake_m) - std::sqrt(kG * h));
    return rarefaction > (h - tailwater_m) * std::sqrt(kG / 2 * (1 / h + 1 / tailwater_m));
  });
}

}  // namespace

Exact dam_break(double lake_m, double tailwater_m, double x_m, double time_s) {
  const double c0 = std::sqrt(kG * lake_m);
  const double h = tailwater_m > 0 ? middle_depth_m(lake_m, tailwater_m) : 0;
  const double u = 2 * (c0 - std::sqrt(kG * h));
  const double front = tailwater_m > 0 ? h * u / (h - tailwater_m) : u;
  const double ray = x_m / time_s;
  if (ray < -c0) return {lake_m, 0};
  if (ray < u - std::sqrt(kG * h))
    return {std::pow(2 * c0 - ray, 2) / (9 * kG), 2 * (c0 + ray) / 3};
  return ray < front ? Exact{h, u} : Exact{tailwater_m, 0};
}

Exact simple_wave(double x_m, double time_s) {
  const double c0 = std::sqrt(kG);
  const double c = bisect(c0, 2 * c0, [&](double guess) {
    const double start_m = x_m - (3 * guess - 2 * c0) * time_s;
    return guess < c0 * (1 + 0.05 * std::exp(-start_m * start_m / 64));
  });
  return {c * c / kG, 2 * (c - c0)};
}

double bump_depth_m(double discharge_m2_s, double tailwater_m, double x_m) {
  const double critical_cubed = discharge_m2_s * discharge_m2_s / kG;
  const double critical = std::cbrt(critical_cubed);
  const double bed = std::max(0.2 - 0.05 * (x_m - 10) * (x_m - 10), 0.0);
  const auto head = [&](double h) { return h + critical_cubed / (2 * h * h); };
  const auto thrust = [&](double h) { return h * h / 2 + critical_cubed / h; };
  const auto slow = [&](double total) {
    return bisect(critical, 9, [&](double h) { return bed + head(h) < total; });
  };

  const double choked = 0.2 + head(critical);
  const double below = slow(head(tailwater_m));
  if (head(tailwater_m) > choked) return below;
  if (x_m < 10) return slow(choked);
  const double fast = bisect(0, critical, [&](double h) { return bed + head(h) > choked; });
  return thrust(fast) > thrust(below) ? fast : below;
}

double macdonald_depth_m(double x_m) {
  return std::cbrt(4 / kG) * (1 + std::exp(-16 * std::pow(x_m / 1000 - 0.5, 2)) / 2);
}

double Bowl::period_s() const {
  return 2 * std::numbers::pi * radius_m / std::sqrt(8 * kG * rest_depth_m);
}

double Bowl::depth_m(Point point, double time_s) const {
  const double start = std::pow(shore_m / radius_m, 4);
  const double a = (1 - start) / (1 + start);
  const double squeeze =
      std::sqrt(1 - a * a) / (1 - a * std::cos(2 * std::numbers::pi * time_s / period_s()));
  return rest_depth_m *
         std::max(squeeze - squeeze * squeeze * dot(point, point) / (radius_m * radius_m), 0.0);
}

}  // namespace tocsin::test

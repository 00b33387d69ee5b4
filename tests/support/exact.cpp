#include "tests/support/exact.hpp"

#include <cmath>

namespace tocsin::test {
namespace {

/// The depth at which the rarefaction and the bore give the water between them the same speed.
double middle_depth_m(double lake_m, double tailwater_m) {
  double low = tailwater_m;
  double high = lake_m;
  for (int halving = 0; halving < 60; ++halving) {
    const double h = (low + high) / 2;
    const double rarefaction = 2 * (std::sqrt(kG * lake_m) - std::sqrt(kG * h));
    const double bore = (h - tailwater_m) * std::sqrt(kG / 2 * (1 / h + 1 / tailwater_m));
    (rarefaction > bore ? low : high) = h;
  }
  return low;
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

}  // namespace tocsin::test

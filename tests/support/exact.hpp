#pragma once

// Exact solutions of the shallow-water equations, as collected by Delestre et al. (2013).

#include "engine/core/geometry.hpp"

namespace tocsin::test {

inline constexpr double kG = 9.81;

struct Exact {
  double depth_m, velocity_m_s;
};

/// A dam at x = 0 on a flat, smooth bed: Stoker's solution, or Ritter's if the tailwater is dry.
Exact dam_break(double lake_m, double tailwater_m, double x_m, double time_s);

/// A smooth hump on 1 m of water that runs east, and steepens without breaking for over 15 s.
Exact simple_wave(double x_m, double time_s);

/// Steady flow over the bump 0.2 - 0.05 (x - 10)², with a jump if the crest chokes it.
double bump_depth_m(double discharge_m2_s, double tailwater_m, double x_m);

/// The depth that MacDonald's long subcritical channel is built to have.
double macdonald_depth_m(double x_m);

/// Thacker's (1981) mound, rising and falling in a paraboloid.
struct Bowl {
  [[nodiscard]] double period_s() const;
  [[nodiscard]] double depth_m(Point point, double time_s) const;

  double radius_m, rest_depth_m;  ///< of the water at rest
  double shore_m;                 ///< its radius at the start
};

}  // namespace tocsin::test

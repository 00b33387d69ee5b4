#pragma once

// Exact solutions of the shallow-water equations, as collected by Delestre et al. (2013).

namespace tocsin::test {

inline constexpr double kG = 9.81;

struct Exact {
  double depth_m, velocity_m_s;
};

/// A dam at x = 0 on a flat, smooth bed: Stoker's solution, or Ritter's if the tailwater is dry.
Exact dam_break(double lake_m, double tailwater_m, double x_m, double time_s);

}  // namespace tocsin::test

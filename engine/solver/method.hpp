#pragma once

namespace tocsin {

enum class Scheme {
  hllc,  ///< Kim et al. (2014): HLLC, MUSCL-Hancock
  roe,   ///< Brufau et al.: first order, with the bed slope upwinded
  llf,   ///< Vosoughifar et al.: second-order local Lax-Friedrichs
  lba,   ///< Tan and Chu: Lagrangian block advection, on equal rectangles only
};

enum class Limiter { barth_jespersen, superbee };

/// What is reconstructed inside a cell: the water's level, or its depth.
enum class Gradient { surface, depth };

/// The limiter and the gradient are those of the second-order schemes.
struct Method {
  Scheme scheme = Scheme::hllc;
  Limiter limiter = Limiter::barth_jespersen;
  Gradient gradient = Gradient::surface;
};

}  // namespace tocsin

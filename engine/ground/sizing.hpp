#pragma once

#include "engine/ground/reach.hpp"

namespace tocsin {

struct SizeRange {
  double finest_m = 0;
  double coarsest_m = 0;
};

/// The edge length wanted at each point of `box`: finest at the dam, the places and the sensors,
/// and fine where flooded ground bends, as in a gorge. It changes so gently that no cell need be a
/// sliver. Without a `reach`, all ground counts as flooded.
Raster plan_sizes(const Ground& ground, const Valley& valley, const Reach* reach, Box box,
                  SizeRange range);

/// About how many triangles those sizes give.
double triangles_for(const Raster& sizes_m);

}  // namespace tocsin

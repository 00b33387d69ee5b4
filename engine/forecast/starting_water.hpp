#pragma once

#include <vector>

#include "engine/forecast/basin.hpp"
#include "engine/forecast/valley.hpp"

namespace tocsin {

/// The cells under the lake. Below today's level it is what remains of today's lake, so the
/// reservoir's point may fall dry.
std::vector<CellIndex> lake_cells(const Basin& basin, const Reservoir& reservoir, double level_m);

using CellSet = std::vector<bool>;
/// The same, for looking cells up.
CellSet lake_set(const Basin& basin, const Reservoir& reservoir, double level_m);

/// The cells that an entry sets: those filled from its point, or with their centroids in its shape.
std::vector<CellIndex> water_cells(const Basin& basin, const Water& water);

/// Each cell's depth at time 0: the other water in order, then the lake over it.
std::vector<double> starting_depths_m(const Basin& basin, const Valley& valley,
                                      double lake_level_m);
/// The same, with the lake at today's level.
std::vector<double> todays_depths_m(const Valley& valley);

struct LakeSize {
  double volume_m3 = 0;
  double area_m2 = 0;
};

LakeSize lake_size(const Basin& basin, const Reservoir& reservoir, double level_m);

}  // namespace tocsin

#pragma once

// Reconstructs the ground that a terrain raster hides under the dam and the lake.

#include <string>
#include <vector>

#include "engine/forecast/valley.hpp"
#include "engine/ground/raster.hpp"
#include "engine/reservoir/storage_curve.hpp"

namespace tocsin {

/// Removes the dam, if the raster shows it. If the raster shows the lake's surface, shapes a bed
/// that falls toward the dam and matches `storage`. Returns notes for the user on what it did.
/// Throws InputError if the lake would not stay behind the dam, or its bed cannot be known.
std::vector<std::string> restore_valley_floor(Ground& ground, const Dam& dam,
                                              const Reservoir& reservoir,
                                              const StorageCurve& storage,
                                              std::vector<std::string>& warnings);

/// Scales the lake's depths until the mesh holds what `storage` says at today's level, and returns
/// the factor.
double fit_lake_volume(Valley& valley, const StorageCurve& storage);

}  // namespace tocsin

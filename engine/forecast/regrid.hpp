#pragma once

#include <optional>

#include "engine/forecast/valley.hpp"

namespace tocsin {

/// Moves a valley onto square cells of about `cell_size_m`, with its boundaries, places and
/// sensors. With no size it is left alone, unless its scheme needs a grid and its mesh is none.
void regrid(Valley& valley, std::optional<double> cell_size_m);

}  // namespace tocsin

#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/forecast/valley.hpp"

namespace tocsin {

/// Reads a table of `id,x,y[,name][,population]` and finds each place's cell. A place without a
/// name is called by its id.
std::vector<Place> read_places(const std::filesystem::path& file, const Mesh& mesh,
                               std::vector<std::string>& warnings);

/// "(x, y) is outside the mesh, …", with where the mesh is.
std::string outside_the_mesh(const Mesh& mesh, Point point);

}  // namespace tocsin

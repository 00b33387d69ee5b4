#pragma once

#include <filesystem>

#include "engine/mesh/mesh.hpp"

namespace tocsin {

/// Reads a SELAFIN or 2DM mesh, told apart by content. Throws InputError with the file, the byte or
/// line, and the cause.
Mesh read_terrain(const std::filesystem::path& file);

}  // namespace tocsin

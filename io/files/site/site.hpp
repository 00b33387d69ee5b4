#pragma once

// Reads a site file into a Valley. To add a key, list it in keys.cpp and read it in the function
// for its table: see site_tables.hpp and the headers named *_table.hpp.

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "engine/exposure/assets.hpp"
#include "engine/forecast/valley.hpp"
#include "engine/ground/raster.hpp"
#include "engine/ground/terrain_heights.hpp"
#include "io/files/site/sheet_settings.hpp"

namespace tocsin {

/// A valley as its site file describes it, with what the user should be told about that file.
struct Site {
  Valley valley;
  std::vector<std::filesystem::path> sources;  ///< the files that it was read from
  std::vector<std::string> warnings;
  /// What a station needs and the site lacks, such as "a [[sensor]]". A forecast needs none of it.
  std::vector<std::string> station_needs;
  TerrainHeights terrain;  ///< the raster's own heights; it has none for a mesh or a valley file
  Assets assets;           ///< empty for a valley file
  SheetSettings sheets;
  /// How each table of a series was understood, in lines for the user to check.
  std::vector<std::string> series_summary;
};

/// Lets the caller show progress while a site is read. Either member may be empty.
struct SiteCallbacks {
  std::function<void(const std::string& step)> on_step;
  /// Called before positions are checked, so that a faulty site can still be drawn. If `ground` is
  /// null, the valley already has its mesh.
  std::function<void(const Valley& valley, const Ground* ground)> on_geometry;
  /// May fill in `valley.river` from an earlier run, which saves solving it again.
  std::function<void(Valley& valley)> recall_river;
  /// May change the points round which a new mesh is to be finest.
  std::function<void(std::vector<Point>& landmarks)> on_landmarks;
};

/// Halving the cells shows how much a result depends on the mesh.
enum class CellSize { as_given, halved };

/// Reads and checks a site file with its terrain and places. Each of `overrides` is "key=value". A
/// site with a raster or a river runs the solver, so a Runtime must exist. Throws InputError with
/// the file, the line and the cause.
Site read_site(const std::filesystem::path& file, const std::vector<std::string>& overrides = {},
               const SiteCallbacks& callbacks = {}, CellSize cell_size = CellSize::as_given);

/// Applies overrides to a valley that was read from the valley file `file`. They may set the
/// reservoir's level, flows and routing, the terrain's roughness and cells, and the keys of
/// [breach], [library] and [forecast].
Site override_valley(Valley valley, const std::filesystem::path& file,
                     const std::vector<std::string>& overrides);

}  // namespace tocsin

#pragma once

// The tables [[barrier]] and [[opening]].

#include <filesystem>
#include <optional>
#include <vector>

#include "engine/forecast/barriers.hpp"
#include "io/files/gis/projection.hpp"
#include "io/files/site/settings_table.hpp"
#include "io/files/site/site.hpp"

namespace tocsin {

/// The usual finest cell is this many times shorter than the dam.
inline constexpr double kCellsAcrossDam = 16;

/// A site's barriers and openings, from its file to the edges of its mesh. Each member throws
/// InputError, naming the table at fault.
class Structures {
 public:
  /// `root` must outlive it. `cell_m` is the size of the finest cells, or 0 if it is the usual one.
  Structures(const Setting& root, const SiteProjection& projection,
             const std::filesystem::path& folder, double cell_m, Site& site);

  /// Gives each barrier without a level the raster's crest. Then takes each bank that an opening
  /// passes through out of both rasters, for a mesh whose cells there measure `cell_m`.
  void fit_to_raster(Raster& terrain, Raster& coarser, double cell_m);

  [[nodiscard]] const std::vector<Barrier>& barriers() const;
  /// Where the mesh should be fine.
  [[nodiscard]] std::vector<Point> opening_positions() const;
  // Call these once the valley has the weirs of the barriers.
  void warn_of_odd_barriers(Site& site) const;
  void cut_openings(Site& site) const;

 private:
  struct OpeningEntry {
    SettingsTable table;
    Polyline line;
    Opening opening;
  };

  void read_barrier(const SettingsTable& table, const SiteProjection& projection,
                    const std::filesystem::path& folder, Site& site);
  void read_opening(const SettingsTable& table, const SiteProjection& projection);

  double cell_m_;
  std::vector<Barrier> barriers_;
  std::vector<std::size_t>
      entry_ends_;  ///< for each [[barrier]], the end of its lines in barriers_
  std::vector<std::pair<SettingsTable, std::size_t>>
      without_level_;  ///< with an index in barriers_
  std::vector<OpeningEntry> openings_;
};

}  // namespace tocsin

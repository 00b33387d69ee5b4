#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/ground/raster.hpp"
#include "io/files/gis/height_markers.hpp"

namespace tocsin {

/// The first band of any raster that GDAL reads. Every error is an InputError that names the file.
class RasterFile {
 public:
  static constexpr double kMaxPixels = 4e9;

  explicit RasterFile(std::filesystem::path file);

  /// Empty if the file names none.
  [[nodiscard]] const std::string& crs() const { return crs_; }
  void assume_crs(std::string crs) { crs_ = std::move(crs); }
  /// Whether its pixels are far too small for metres, and it lies within ±180 and ±90.
  [[nodiscard]] bool looks_like_degrees() const;
  /// The centre, in the raster's own coordinates.
  [[nodiscard]] Point middle() const;
  /// The unit of height, in metres. If the file states none, it is 1, unless the map coordinates
  /// are not in metres: then it is unknown. So is one whose name is not a length's.
  [[nodiscard]] std::optional<double> height_unit_m() const;
  /// The band's unit as the file names it; empty if it states none.
  [[nodiscard]] std::string unit_name() const;

  /// From now on, heights outside `valid_m` are read as no data. So are the values that this
  /// returns, which the file uses for no data without saying so. It reads the whole file.
  std::vector<HeightMarker> hide_false_heights(double pixel_m, double unit_m,
                                               std::array<double, 2> valid_m);

  /// The grid that covers the raster in `crs`, at the raster's own resolution.
  [[nodiscard]] PixelGrid grid_in(const std::string& crs) const;
  /// A grid that covers `box` in `crs`. It has the raster's own pixels if no projection is needed,
  /// and otherwise pixels of a third of their size there.
  [[nodiscard]] PixelGrid grid_over(Box box, const std::string& crs) const;
  /// Resamples the raster onto a grid in `crs`, and multiplies its values by `factor`.
  [[nodiscard]] Raster read(const PixelGrid& grid, const std::string& crs, double factor = 1) const;
  /// Gives each pixel of the grid the value under its centre, so classes stay whole.
  [[nodiscard]] Raster read_nearest(const PixelGrid& grid, const std::string& crs) const;

 private:
  [[nodiscard]] Raster resample(const PixelGrid& grid, const std::string& crs, const char* method,
                                double factor) const;
  [[nodiscard]] std::shared_ptr<void> warp(std::vector<std::string> options,
                                           const std::string& crs) const;

  std::filesystem::path file_;
  std::shared_ptr<void> dataset_;
  std::shared_ptr<void> filtered_;  ///< the same without false heights; may be null
  std::string crs_;
};

}  // namespace tocsin

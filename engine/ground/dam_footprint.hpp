#pragma once

#include "engine/forecast/valley.hpp"
#include "engine/ground/raster.hpp"

namespace tocsin {

/// Finds whether a raster shows the dam as a ridge, and removes the ridge. It searches by moving
/// the dam's line up and down the valley.
class DamFootprint {
 public:
  /// `ground` must outlive it.
  DamFootprint(const Ground& ground, const Dam& dam, const Reservoir& reservoir);

  /// Whether a ridge stands where the dam should.
  [[nodiscard]] bool shows_dam() const { return shows_dam_; }
  /// The level of the valley's floor just below the dam.
  [[nodiscard]] double foot_m() const { return foot_m_; }
  /// How far the ridge's crest is from the dam's line.
  [[nodiscard]] double crest_offset_m() const { return crest_offset_m_; }
  /// Lowers the ridge to the valley's cross-section at the dam's foot, from there to the lake.
  void remove_dam(Raster& heights) const;

 private:
  /// The lowest ground under the dam's line when it is moved this far downstream.
  [[nodiscard]] double lowest_m(double downstream_m) const;
  /// Where the ridge's slope ends, toward `direction`: 1 is downstream, and -1 upstream.
  [[nodiscard]] double toe_m(double crest_at_m, double direction) const;

  const Raster* heights_;
  Dam dam_;
  Polyline points_;  ///< along the line, half a pixel apart
  Point downstream_;
  double search_distance_m_;
  bool shows_dam_ = false;
  double from_m_ = 0;
  double to_m_ = 0;
  double foot_m_ = 0;
  double crest_offset_m_ = 0;
};

}  // namespace tocsin

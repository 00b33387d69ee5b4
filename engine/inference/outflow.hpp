#pragma once

#include <vector>

#include "engine/forecast/lake.hpp"
#include "engine/forecast/library.hpp"
#include "engine/inference/curve.hpp"

namespace tocsin {

/// The water that leaves the lake. All that the sensors and the places see of a breach is this.
struct Outflow {
  double lake_level_m = 0;
  double start_s = 0;  ///< after the start of the breach; the curve counts from here
  Curve drained_m3;

  [[nodiscard]] double peak_m3_s() const;
};

/// The outflow that the solver found.
Outflow outflow_of(const LibraryEntry& entry);

/// The outflow of any breach, in microseconds: a level pool that spills over the weir, up to the
/// most that the valley lets through. Its two coefficients are fitted to the library.
/// A collapse leaves no level pool, so its curve is bent to those of the library.
class LevelPool {
 public:
  /// `lake` must outlive it.
  LevelPool(const Lake& lake, const std::vector<const LibraryEntry*>& entries);

  /// To `span_s` after the water starts to leave.
  [[nodiscard]] Outflow outflow(double lake_level_m, const Breach& breach, double span_s) const;

 private:
  /// What the solver drained in a collapse, over what the pool does, at each knot.
  struct Bend {
    double lake_level_m;
    std::vector<double> ratios;
  };

  [[nodiscard]] std::vector<double> drain(double lake_level_m, const Breach& breach, double start_s,
                                          double span_s) const;
  void bend(double lake_level_m, std::vector<double>& drained_m3) const;
  [[nodiscard]] double discharge_m3_s(const Gap& gap, double level_m) const;
  [[nodiscard]] double log_ratio(const LibraryEntry& entry) const;
  void calibrate(const std::vector<const LibraryEntry*>& entries, BreachKind kind, double& share);

  const Lake* lake_;
  /// The dam's strips, a column each so that they vectorise. Beds are above the dam's floor.
  std::vector<float> from_m_, to_m_, bed_m_;
  std::vector<Bend> bends_;     ///< by rising level
  double weir_share_ = 1;       ///< of an ideal weir's discharge, through a small gap
  double valley_share_ = 0.54;  ///< the same with the whole dam gone; Ritter's solution has this
};

}  // namespace tocsin

#pragma once

#include <vector>

#include "engine/forecast/valley.hpp"

namespace tocsin {

/// The shape of a valley's reservoir, and of the gap that its dam closes.
class Lake {
 public:
  explicit Lake(const Valley& valley);

  /// The lowest ground under the dam.
  [[nodiscard]] double floor_m() const { return floor_m_; }
  /// Beyond the reservoir's range of levels, the area at its nearer end.
  [[nodiscard]] double area_m2(double level_m) const;
  [[nodiscard]] double width_at_dam_m(double level_m) const;
  /// Ritter's discharge, summed along the dam.
  [[nodiscard]] double collapse_outflow_m3_s(double level_m) const;

 private:
  struct Strip {
    double width_m;
    double bed_m;
  };

  double lowest_level_m_;
  double level_step_m_;
  std::vector<double> areas_m2_;
  std::vector<Strip> dam_;
  double floor_m_;
};

}  // namespace tocsin

#pragma once

#include <optional>
#include <vector>

#include "engine/forecast/library.hpp"
#include "engine/station/alert.hpp"
#include "engine/station/lake.hpp"

namespace tocsin {

/// A failure, real or supposed, as far as it is known.
struct Failure {
  double lake_level_m = 0;
  TimeRange onset;
  bool is_collapse = true;  ///< if not, a collapse is only the worst that it can be
  std::optional<std::vector<Impact>> solved;  ///< from a live run of the collapse
};

/// The part of an alert that follows from the failure: the time, the breach, and each place with
/// its ranges. `reason` comes without a full stop.
Alert estimate(const PreparedValley& prepared, const Lake& lake, const Failure& failure,
               const std::string& reason);

}  // namespace tocsin

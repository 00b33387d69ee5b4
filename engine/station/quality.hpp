#pragma once

#include <optional>
#include <string>

#include "engine/forecast/valley.hpp"
#include "engine/station/time.hpp"

namespace tocsin {

// Only the impossible is refused here. A failure looks like a spike, so the merely surprising must
// go on to detection. Each returns the fault in words, or nothing.

std::optional<std::string> level_fault(const Valley& valley, const Sensor& sensor, double level_m);

/// For a station on the wall clock.
std::optional<std::string> time_fault(const Valley& valley, Time time, Time now);

enum class Health { good, suspect, bad, silent };

struct SensorStatus {
  std::string id;
  Health health = Health::silent;
  std::string reason;  ///< why it is not good
  std::optional<Time> data_time;
  std::optional<double> level_m;
};

}  // namespace tocsin

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/station/gauge.hpp"
#include "engine/station/lake.hpp"
#include "engine/station/quality.hpp"

namespace tocsin {

/// A valley's gauges, with the readings that failed quality control kept from them.
class Sensors {
 public:
  /// Both must outlive it.
  Sensors(const Valley& valley, const Lake& lake);

  /// Returns the fault in a value that is refused.
  std::optional<std::string> add(std::size_t sensor, Time time, double value, Time now);
  /// Counts a refusal made elsewhere against the sensor's health.
  void note_fault(std::size_t sensor, const std::string& fault, Time now);
  /// Takes the sensor's present level as usual.
  void settle(std::size_t sensor, Time now);

  [[nodiscard]] const std::vector<Gauge>& gauges() const { return gauges_; }
  /// The lake's level before any departure. Empty until a lake sensor has reported.
  [[nodiscard]] std::optional<double> lake_level_m(Time now) const;
  /// The time of the newest reading in use.
  [[nodiscard]] std::optional<Time> data_time() const;
  [[nodiscard]] std::vector<SensorStatus> status(Time now) const;

 private:
  struct Fault {
    std::string cause;
    Time time;
    bool latest = true;  ///< no good reading has come since
  };

  void feed(std::size_t sensor, LevelAt reading, Time now);
  [[nodiscard]] SensorStatus status_of(std::size_t sensor, Time now) const;

  const Valley* valley_;
  const Lake* lake_;
  std::vector<Gauge> gauges_;
  std::vector<std::optional<Fault>> faults_;
};

}  // namespace tocsin

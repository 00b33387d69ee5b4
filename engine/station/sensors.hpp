#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/forecast/lake.hpp"
#include "engine/forecast/library.hpp"
#include "engine/station/gauge.hpp"
#include "engine/station/quality.hpp"
#include "engine/station/reading.hpp"
#include "engine/station/sentinels.hpp"

namespace tocsin {

/// A valley's gauges, with the readings that failed quality control kept from them.
class Sensors {
 public:
  /// Both must outlive it.
  Sensors(const PreparedValley& prepared, const Lake& lake);

  /// Returns the fault in a value that is refused.
  std::optional<std::string> add(const Reading& reading, Time now);
  /// Counts a refusal against the sensor's health.
  void note_fault(std::size_t sensor, QualityTest test, const std::string& cause, Time now);
  /// Takes the sensor's present level as usual.
  void settle(std::size_t sensor, Time now);

  [[nodiscard]] const std::vector<Gauge>& gauges() const { return gauges_; }
  /// The lake's level before any departure. Empty until a lake sensor has reported.
  [[nodiscard]] std::optional<double> lake_level_m(Time now) const;
  [[nodiscard]] double lake_level_or_todays_m(Time now) const;
  /// The time of the newest reading in use.
  [[nodiscard]] std::optional<Time> data_time() const;
  [[nodiscard]] std::vector<SensorStatus> status(Time now) const;

 private:
  struct Fault {
    QualityTest test;
    std::string cause;
    Time time;
    bool latest = true;  ///< no good reading has come since
  };
  /// The arrivals of undated readings that pour in after a silence.
  struct Rush {
    Time began;
    Time latest;
  };
  struct Intake {
    Sentinels sentinels;
    std::optional<Fault> fault;
    ReadingCounts counts;
    std::optional<Rush> rush;
  };

  void drop_backlog(std::size_t sensor, Time now);
  Gauge::Placing feed(std::size_t sensor, LevelAt reading, Time now);
  [[nodiscard]] SensorStatus status_of(std::size_t sensor, Time now) const;

  const Valley* valley_;
  const Lake* lake_;
  std::vector<Gauge> gauges_;
  std::vector<Intake> intakes_;
};

}  // namespace tocsin

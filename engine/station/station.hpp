#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/station/announcer.hpp"
#include "engine/station/detection.hpp"
#include "engine/station/estimate.hpp"
#include "engine/station/record_clock.hpp"
#include "engine/station/sensors.hpp"

namespace tocsin {

struct ForecastRequest {
  std::string event_id;
  Scenario scenario;
};

/// A reading that was not used.
struct Refusal {
  std::size_t sensor = 0;
  std::string cause;
};

/// What a station wants done.
struct Output {
  std::vector<Alert> alerts;  ///< outlooks among them, in order of sequence
  std::optional<ForecastRequest> request;
  std::vector<Refusal> refusals;
  bool exercise_restarted = false;
};

/// All of a station's decisions, without I/O: readings, finished forecasts and the time go in, and
/// `take_output` gives alerts and requests for forecasts. The same input gives the same output.
///
/// `now` is always the driver's clock. An exercise goes by the readings' own times instead.
class Station {
 public:
  struct Options {
    bool exercise = false;
    std::uint64_t first_sequence = 1;
  };

  /// `prepared` must outlive the station.
  Station(const PreparedValley& prepared, Options options);
  Station(const Station&) = delete;
  Station& operator=(const Station&) = delete;

  /// Takes up a FAILURE that was standing before a restart.
  void resume(const Alert& failure, Time now);

  void receive(const Reading& reading, Time now);
  /// Tells of a message from a sensor that was no reading.
  void receive_garbage(std::size_t sensor, const std::string& cause, Time now);
  void receive_forecast(const ForecastRequest& request, std::vector<Impact> places, Time now);
  /// Lets time pass. Call it at the start, and again within `patience_s`.
  void advance(Time now);

  [[nodiscard]] double patience_s(Time now) const;
  [[nodiscard]] std::vector<SensorStatus> sensor_status(Time now) const;
  Output take_output();

 private:
  [[nodiscard]] Time own_time(Time now) const { return record_clock_.now().value_or(now); }
  void receive_actual(const Reading& reading, Time now);
  void receive_exercise(Reading reading, Time now);
  void restart_exercise();
  void use(const Reading& reading, Time now);

  void decide(Time now);
  void weigh_evidence(Time now);
  void raise(const Evidence& evidence, double lake_level_m, Time now);
  void refine_failure(Time now);
  void announce_event(AlertLevel level, Time now);
  void announce_all_clear(Time now);
  void keep_outlook_current(Time now);

  const PreparedValley& prepared_;
  bool exercise_;
  Lake lake_;
  Sensors sensors_;
  Announcer announcer_;
  Output output_;
  bool outlook_measured_ = false;  ///< the last outlook had a sensor's level to go by

  RecordClock record_clock_;  ///< never started outside an exercise
  Time last_receipt_;
  std::uint64_t replay_id_ = 0;

  // The open event.
  Failure failure_;
  std::string reason_;
  Time last_evidence_;
  std::optional<Time> refine_until_;  ///< in the readings' time
  Time last_refined_;
};

}  // namespace tocsin

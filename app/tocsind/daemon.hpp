#pragma once

#include <chrono>
#include <map>
#include <string>
#include <vector>

#include "app/tocsind/forecaster.hpp"
#include "app/tocsind/log_limiter.hpp"
#include "app/tocsind/publisher.hpp"
#include "app/tocsind/stop_signals.hpp"
#include "io/proto/status.hpp"
#include "io/state/state_folder.hpp"
#include "io/state/station_config.hpp"

namespace tocsin {

/// Drives a Station from the broker, the solver's thread and the wall clock.
class Daemon {
 public:
  /// `prepared` must outlive it.
  Daemon(const PreparedValley& prepared, const StationConfig& config);

  /// Returns after SIGINT or SIGTERM.
  void run();

 private:
  using Steady = std::chrono::steady_clock;

  void resume_failure();
  void receive(const Message& message);
  void receive_command(const Message& message);
  void collect_forecast();
  void carry_out(const Output& output);
  void send(const Alert& alert);
  void note_link();
  void report_status();
  [[nodiscard]] double patience_s() const;

  const Valley& valley_;
  Topics topics_;
  BrokerUrl broker_;
  std::map<std::string, std::size_t> sensor_of_topic_;
  Status status_;
  Steady::time_point status_due_;
  int connection_ = 0;
  LogLimiter log_;

  StateFolder state_;
  Station station_;
  Inbox inbox_;
  StopSignals stop_;  ///< before the members that start threads
  Forecaster forecaster_;
  MqttClient client_;
  Publisher publisher_;
};

}  // namespace tocsin

#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/alert/alert.hpp"
#include "engine/forecast/forecast.hpp"
#include "io/base/process/local_broker.hpp"
#include "io/wire/mqtt/client.hpp"
#include "io/wire/mqtt/topics.hpp"
#include "io/wire/protobuf/status.hpp"
#include "tests/support/programs.hpp"

namespace tocsin::test {

/// When the dam fails in every record.
inline constexpr Time kFailureTime =
    std::chrono::sys_days(std::chrono::year(2026) / 3 / 1) + std::chrono::hours(12);

/// The demo's valley, and a simulated collapse at a level that its library does not hold.
struct DemoFiles {
  std::string valley;
  std::string record;
  Forecast truth;
};

const DemoFiles& demo_files();

/// The demo's valley with the places of odd-names.csv, on a map whose point (3000, 1000) is at
/// 45° N, 7° E.
const std::string& odd_valley();

/// The first JSON line with a FAILURE, from its level on.
std::string first_failure(const std::string& lines);

/// Words that run the program after them with its wall clock at the start of 1970.
std::vector<std::string> in_1970();

/// A private broker, the real tocsind, and a client that hears all that the station says.
class Harness {
 public:
  explicit Harness(std::string valley = demo_files().valley, const std::string& site = "demo",
                   const LocalBroker::MakeConfig& broker_config = LocalBroker::anonymous_config);

  /// Writes a file of settings, and returns the flags that name it.
  [[nodiscard]] std::vector<std::string> config(const std::string& toml) const;

  /// Returns once the station is online.
  void start(const std::vector<std::string>& flags = {});
  /// Returns at once.
  void launch(const std::vector<std::string>& flags = {});
  /// Returns once the broker has the whole record.
  void replay(const std::string& record = demo_files().record);
  /// Sends the nearest sensor's readings of a real collapse 20 s ago, and returns that time.
  Time send_collapse();
  /// Returns once the harness is subscribed again.
  void restart_broker();
  void publish(const Message& message);
  void send(const std::string& sensor, const std::string& payload);
  /// Runs `tocsin command` for the demo's site.
  Outcome command(std::vector<std::string> words) const;

  /// Passes over messages until one on `topic` suits, and returns it. Throws if none comes.
  std::string await(const std::string& topic, const std::function<bool(const std::string&)>& suits);
  Alert await_alert(const std::string& topic, const std::function<bool(const Alert&)>& suits);
  Alert await_failure(Basis basis);
  void await_status(bool online);
  Status await_fault(const std::string& part);

  [[nodiscard]] Process& station() { return *station_; }

  const ScratchFolder folder;
  const Topics topics;
  LocalBroker broker;
  std::vector<std::string> launcher;  ///< words to go before the station's command
  std::vector<Alert> alerts;          ///< all that were heard on `alert`
  std::vector<std::string> caps;      ///< and on `cap`

 private:
  void await_broker();

  std::string valley_;
  Inbox inbox_;
  MqttClient client_;
  std::unique_ptr<Process> station_;
};

}  // namespace tocsin::test

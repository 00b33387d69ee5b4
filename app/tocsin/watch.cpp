#include <algorithm>
#include <iostream>
#include <map>
#include <memory>
#include <stdexcept>
#include <utility>

#include "app/common/interrupt.hpp"
#include "app/common/log.hpp"
#include "app/common/wall_clock.hpp"
#include "app/tocsin/broker_link.hpp"
#include "app/tocsin/commands.hpp"
#include "engine/core/error.hpp"
#include "io/display/alert_table.hpp"
#include "io/mqtt/topics.hpp"
#include "io/proto/alert.hpp"
#include "io/proto/status.hpp"
#include "io/records/dates.hpp"
#include "io/text/ids.hpp"

namespace tocsin {
namespace {

using namespace std::chrono_literals;

using Steady = std::chrono::steady_clock;

constexpr auto kWaitForFirstStatus = 3s;

struct WatchOptions {
  std::string site;
  BrokerOptions broker;
  bool json = false;
  bool outlook = false;
};

/// Prints each new alert of one site, and logs what becomes of its station.
class Watcher {
 public:
  explicit Watcher(const WatchOptions& options) : options_(options), topics_(options.site) {}

  [[nodiscard]] std::vector<std::string> topics() const {
    std::vector<std::string> all{topics_.status(), topics_.alert()};
    if (options_.outlook || !options_.json) all.push_back(topics_.outlook());
    return all;
  }

  void receive(const Message& message) {
    if (message.payload.empty()) return;  // someone has cleared the retained message
    try {
      if (message.topic == topics_.status())
        return note_status(decode_status(message.payload), message.retained);
      // An alarm is shown whatever has become of the station; good news only while it is heard.
      if (options_.json || online_ == true || is_alarm(decode_alert(message.payload).level)) {
        held_.erase(message.topic);
        return show(message, decode_alert(message.payload));
      }
      held_[message.topic] = message;
    } catch (const InputError& error) {
      log_warning("ignored a message on " + message.topic + ": " + error.what());
    }
  }

  void note_link(bool connected) {
    if (std::exchange(connected_, connected) == connected) return;
    if (!connected) return warn("LOST THE BROKER: no alert can come until it is back");
    log_info("watching " + options_.site);
    online_.reset();
    heartbeat_due_ = Steady::now() + kWaitForFirstStatus;
  }

  void note_time() {
    if (connected_ && Steady::now() > heartbeat_due_) note_silence("SILENT");
  }

 private:
  void warn(const std::string& text) const {
    log_warning(text);
    if (!options_.json) std::cout << "=== " << text << " ===\n" << std::endl;
  }

  void note_silence(const std::string& state) {
    if (std::exchange(online_, false) == false) return;
    warn("THE STATION IS " + state + ": no alert will come, whatever happens at the dam");
  }

  // The two clocks may differ, so only a retained status is judged by its date.
  void note_status(const Status& status, bool retained) {
    if (!status.online) return note_silence("OFFLINE");
    const Time expires_at = status.expires_at.value_or(Time());
    const Time from = retained ? std::max(wall_clock(), status.issued_at.value_or(Time()))
                               : status.issued_at.value_or(Time());
    if (expires_at <= from) return note_silence("SILENT");
    heartbeat_due_ = Steady::now() + std::min<Time::duration>(expires_at - from, 10min);
    if (std::exchange(online_, true) != true) log_info("the station is online");
    for (const std::string& fault : status.faults) {
      if (std::ranges::count(faults_, fault) == 0) log_warning("the station reports: " + fault);
    }
    faults_ = status.faults;
    for (const auto& [topic, message] : std::exchange(held_, {})) receive(message);
  }

  void show(const Message& message, const Alert& alert) {
    // An exercise has a count of its own, so that it can never hide a real alert.
    const auto [seen, first] = sequences_.try_emplace({message.topic, alert.exercise}, 0);
    if (!first && alert.sequence <= seen->second) return;
    seen->second = alert.sequence;
    if (alert.level == AlertLevel::standby && alert.sequence < alarm_sequence_) return;
    if (is_alarm(alert.level)) alarm_sequence_ = alert.sequence;

    std::cout << (options_.json ? alert_json(message.payload) : alert_table(alert)) << std::endl;
    if (!std::cout) throw std::runtime_error("cannot write to standard output");
    if (!alert.exercise && alert.expires_at < wall_clock()) {
      log_warning("that message expired at " + rfc3339(alert.expires_at));
    }
  }

  const WatchOptions& options_;
  Topics topics_;
  bool connected_ = false;
  std::optional<bool> online_;
  Steady::time_point heartbeat_due_;
  std::vector<std::string> faults_;
  std::map<std::string, Message> held_;
  std::map<std::pair<std::string, bool>, std::uint64_t> sequences_;
  std::uint64_t alarm_sequence_ = 0;
};

void watch(const WatchOptions& options) {
  if (const auto fault = id_fault(options.site)) throw InputError("--site " + *fault);
  Watcher watcher(options);
  catch_interrupts();
  Inbox inbox;
  const MqttClient client(options.broker.subscribing_to(watcher.topics()), inbox);
  log_info("connecting to " + options.broker.url + ", for as long as it takes");
  const auto complain_at = Steady::now() + kWaitForFirstStatus;
  for (bool told = false; !interrupted();) {
    const auto message = inbox.take(200ms);
    const bool connected = client.connection() != 0;
    watcher.note_link(connected);
    if (message) watcher.receive(*message);
    watcher.note_time();
    if (told || (!connected && Steady::now() < complain_at)) continue;
    if (!connected) log_warning("NO BROKER, so no alert can come: " + client.trouble());
    told = true;
  }
}

}  // namespace

void add_watch(Command program) {
  const auto options = std::make_shared<WatchOptions>();
  Command command = program.subcommand("watch", "Show a site's alerts as they come");
  command.required("--site", &options->site, "The site's id", "ID");
  options->broker.add_to(command);
  command.optional("--json", &options->json, "Print each alert as a line of JSON");
  command.optional("--outlook", &options->outlook, "With --json, print the outlooks too");
  command.on_run([options](int) { watch(*options); });
}

}  // namespace tocsin

#include <iostream>
#include <map>
#include <memory>
#include <stdexcept>
#include <utility>

#include "app/common/interrupt.hpp"
#include "app/common/log.hpp"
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
    std::vector<std::string> all{topics_.alert(), topics_.status()};
    if (options_.outlook || !options_.json) all.push_back(topics_.outlook());
    return all;
  }

  void receive(const Message& message) {
    if (message.payload.empty()) return;  // someone has cleared the retained message
    try {
      if (message.topic == topics_.status()) {
        note_status(says_online(message.payload));
      } else {
        show(message, decode_alert(message.payload));
      }
    } catch (const InputError& error) {
      log_warning("ignored a message on " + message.topic + ": " + error.what());
    }
  }

 private:
  void note_status(bool online) {
    if (std::exchange(online_, online) == online) return;
    if (online) {
      log_info("the station is online");
    } else {
      log_warning("THE STATION IS OFFLINE: no alert will come, whatever happens at the dam");
    }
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
    if (!alert.exercise &&
        alert.expires_at < floor<Time::duration>(std::chrono::system_clock::now())) {
      log_warning("that message expired at " + rfc3339(alert.expires_at));
    }
  }

  const WatchOptions& options_;
  Topics topics_;
  std::optional<bool> online_;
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
  for (bool connected = false; !interrupted();) {
    if (connected != (client.connection() != 0)) {
      connected = !connected;
      if (connected) log_info("watching " + options.site);
      if (!connected) log_warning("LOST THE BROKER: no alert can come until it is back");
    }
    if (const auto message = inbox.take(200ms)) watcher.receive(*message);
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

#include "hil_tests/rig.hpp"

#include <stdexcept>
#include <utility>

#include "app/demo/material.hpp"
#include "io/proto/alert.hpp"
#include "io/proto/status.hpp"
#include "io/store/valley_file.hpp"

namespace tocsin::test {
namespace {

void require_done(const Outcome& outcome) {
  if (outcome.status != 0) throw std::runtime_error(outcome.errors);
}

DemoFiles make_demo_files(const ScratchFolder& folder) {
  const std::string file = folder / "demo.valley";
  require_done(
      run_tocsin({"prepare", kDemoSite, "-o", file, "--threads=1", "--set=library.breaches=6"}));
  const Valley valley = read_valley_file(file).valley;
  const Forecast truth = run_forecast(valley, {246.6}, 1).value_or(Forecast{});
  return {file, folder.write("record.csv", simulate_record(valley, truth, kFailureTime, 60, 30)),
          truth};
}

}  // namespace

const DemoFiles& demo_files() {
  static const ScratchFolder folder;
  static const DemoFiles files = make_demo_files(folder);
  return files;
}

Rig::Rig(std::string valley, const std::string& site)
    : topics(site),
      broker(folder.path()),
      valley_(std::move(valley)),
      client_(
          {parse_broker_url(broker.url()), {topics.alert("#"), topics.outlook(), topics.status()}},
          inbox_) {
  // A message that was acknowledged shows that the subscriptions before it are in place.
  if (!eventually([&] { return client_.connection() != 0; })) throw std::runtime_error("no broker");
  publish({"rig", ""});
}

void Rig::launch(const std::vector<std::string>& flags) {
  std::vector<std::string> arguments{TOCSIND_PROGRAM,  "--valley", valley_,      "--state",
                                     folder / "state", "--broker", broker.url(), "--threads=1"};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  station_.reset();
  station_ = std::make_unique<Process>(arguments, folder / "tocsind");
}

void Rig::start(const std::vector<std::string>& flags) {
  launch(flags);
  await_status(true);
}

void Rig::replay(const std::string& record) {
  require_done(run_tocsin({"replay", valley_, record, "--broker", broker.url(), "--speed=0"}));
}

void Rig::publish(const Message& message) {
  if (!client_.publish(message) || !client_.flush(kPatience)) {
    throw std::runtime_error("the broker did not take a message on " + message.topic);
  }
}

void Rig::send(const std::string& sensor, const std::string& payload) {
  publish({topics.telemetry(sensor), payload});
}

std::string Rig::await(const std::string& topic,
                       const std::function<bool(const std::string&)>& suits) {
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  while (std::chrono::steady_clock::now() < deadline) {
    const std::optional<Message> message = inbox_.take(std::chrono::seconds(1));
    if (!message) continue;
    if (message->topic == topics.alert()) alerts.push_back(decode_alert(message->payload));
    if (message->topic == topic && suits(message->payload)) return message->payload;
  }
  throw std::runtime_error("nothing suitable came on " + topic + "\n" + station_->errors());
}

Alert Rig::await_alert(const std::string& topic, const std::function<bool(const Alert&)>& suits) {
  return decode_alert(
      await(topic, [&](const std::string& payload) { return suits(decode_alert(payload)); }));
}

Alert Rig::await_failure(Basis basis) {
  return await_alert(topics.alert(), [&](const Alert& alert) {
    return alert.level == AlertLevel::failure && alert.basis == basis;
  });
}

void Rig::await_status(bool online) {
  await(topics.status(),
        [&](const std::string& payload) { return says_online(payload) == online; });
}

}  // namespace tocsin::test

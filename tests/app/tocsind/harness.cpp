#include "tests/app/tocsind/harness.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "app/demo/simulated_record.hpp"
#include "io/files/valley/valley_file.hpp"
#include "io/wire/protobuf/alert.hpp"
#include "io/wire/telemetry/reading_payload.hpp"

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

const std::string& odd_valley() {
  static const ScratchFolder folder;
  static const std::string file = folder / "odd.valley";
  if (std::filesystem::exists(file)) return file;
  const std::string map = "+proj=tmerc +lat_0=45 +lon_0=7 +x_0=3000 +y_0=1000 +datum=WGS84";
  const std::string places = TOCSIN_SOURCE_DIR "/tests/app/odd-names.csv";
  require_done(run_tocsin({"prepare", kDemoSite, "-o", file, "--threads=1",
                           "--set=library.breaches=2", "--set=site.time_zone=Asia/Tokyo",
                           "--set=site.crs=" + map, "--set=places.file=" + places}));
  return file;
}

std::string first_failure(const std::string& lines) {
  const std::size_t begin = lines.find(R"("level":"FAILURE")");
  return lines.substr(begin, lines.find('\n', begin) - begin);
}

// By its library, because the faketime program would keep signals from its child.
std::vector<std::string> in_1970() {
  return {"/usr/bin/env", "LD_PRELOAD=/usr/$LIB/faketime/libfaketimeMT.so.1", "TZ=UTC",
          "FAKETIME=@1970-01-01 00:00:30", "FAKETIME_DONT_FAKE_MONOTONIC=1"};
}

Harness::Harness(std::string valley, const std::string& site,
                 const LocalBroker::MakeConfig& broker_config)
    : topics(site),
      broker(folder.path(), broker_config),
      valley_(std::move(valley)),
      client_({parse_broker_url(broker.url()),
               {topics.alert("#"), topics.cap(), topics.flow(), topics.outlook(), topics.status()}},
              inbox_) {
  await_broker();
}

// A message that was acknowledged shows that the subscriptions before it are in place.
void Harness::await_broker() {
  if (!eventually([&] { return client_.publish({"harness", ""}) && client_.flush(kPatience); }))
    throw std::runtime_error("no broker");
}

void Harness::restart_broker() {
  broker.restart();
  await_broker();
}

Time Harness::send_collapse() {
  const Time failed = after(floor<std::chrono::seconds>(std::chrono::system_clock::now()), -20);
  const std::vector<float>& levels_m = demo_files().truth.sensor_levels_m.at(0);
  for (int second = -30; second <= 20; ++second)
    send("lake-1", encode_reading({0, after(failed, second), levels_m.at(std::max(second, 0))}));
  return failed;
}

std::vector<std::string> Harness::config(const std::string& toml) const {
  return {"--config", folder.write("station.toml", toml)};
}

void Harness::launch(const std::vector<std::string>& flags) {
  std::vector<std::string> arguments{TOCSIND_PROGRAM,  "--valley", valley_,      "--state",
                                     folder / "state", "--broker", broker.url(), "--threads=1"};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  arguments.insert(arguments.begin(), launcher.begin(), launcher.end());
  station_.reset();
  station_ = std::make_unique<Process>(arguments, folder / "tocsind");
}

void Harness::start(const std::vector<std::string>& flags) {
  launch(flags);
  await_status(true);
}

void Harness::replay(const std::string& record) {
  require_done(run_tocsin({"replay", valley_, record, "--broker", broker.url(), "--speed=0"}));
}

void Harness::publish(const Message& message) {
  if (!client_.publish(message) || !client_.flush(kPatience)) {
    throw std::runtime_error("the broker did not take a message on " + message.topic);
  }
}

void Harness::send(const std::string& sensor, const std::string& payload) {
  publish({topics.telemetry(sensor), payload});
}

Outcome Harness::command(std::vector<std::string> words) const {
  words.insert(words.begin(), {"command", "--site=demo", "--broker", broker.url()});
  return run_tocsin(words);
}

std::string Harness::await(const std::string& topic,
                           const std::function<bool(const std::string&)>& suits) {
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  while (std::chrono::steady_clock::now() < deadline) {
    const std::optional<Message> message = inbox_.take(std::chrono::seconds(1));
    if (!message) continue;
    if (message->topic == topics.alert()) alerts.push_back(decode_alert(message->payload));
    if (message->topic == topics.cap()) caps.push_back(message->payload);
    if (message->topic == topic && suits(message->payload)) return message->payload;
  }
  throw std::runtime_error("nothing suitable came on " + topic + "\n" + station_->errors());
}

Alert Harness::await_alert(const std::string& topic,
                           const std::function<bool(const Alert&)>& suits) {
  return decode_alert(
      await(topic, [&](const std::string& payload) { return suits(decode_alert(payload)); }));
}

Alert Harness::await_failure(Basis basis) {
  return await_alert(topics.alert(), [&](const Alert& alert) {
    return alert.level == AlertLevel::failure && alert.basis == basis;
  });
}

Status Harness::await_fault(const std::string& part) {
  return decode_status(await(topics.status(), [&](const std::string& payload) {
    return std::ranges::any_of(decode_status(payload).faults,
                               [&](const std::string& fault) { return has(fault, part); });
  }));
}

void Harness::await_status(bool online) {
  await(topics.status(),
        [&](const std::string& payload) { return decode_status(payload).online == online; });
}

}  // namespace tocsin::test

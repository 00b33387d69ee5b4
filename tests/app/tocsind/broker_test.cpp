// Brokers with limits, several brokers, twins, and stations that have lost their state.

#include <csignal>

#include <fmt/core.h>

#include "io/wire/protobuf/alert.hpp"
#include "io/wire/protobuf/command.hpp"
#include "io/wire/protobuf/status.hpp"
#include "io/wire/telemetry/reading_payload.hpp"
#include "tests/app/tocsind/harness.hpp"
#include "tests/app/tocsind/old_broker.hpp"
#include "tests/support/catch.hpp"

namespace tocsin::test {
namespace {

LocalBroker::MakeConfig with(const std::string& lines) {
  return [lines](int port) { return lines + "\n" + LocalBroker::anonymous_config(port); };
}

std::string other_broker(const std::string& url, const std::string& role) {
  return fmt::format("[[other_broker]]\nurl = '{}'\nrole = '{}'\n", url, role);
}

/// The first message that a new subscriber gets.
std::string first_on(const std::string& url, const std::string& topic) {
  Inbox inbox;
  const MqttClient client({parse_broker_url(url), {topic}}, inbox);
  std::optional<Message> message;
  REQUIRE(eventually([&] { return (message = inbox.take(std::chrono::seconds(1))).has_value(); }));
  return message.value_or(Message{}).payload;
}

}  // namespace

TEST_CASE("a topic that the access list refuses is a fault") {
  const ScratchFolder folder;
  const std::string acl = folder.write("acl", "topic readwrite #\ntopic deny tocsin/v1/demo/cap\n");
  Harness harness(demo_files().valley, "demo", with("acl_file " + acl));
  harness.start();
  REQUIRE(harness.command({"declare-failure"}).status == 0);
  harness.await_fault("refuses messages on tocsin/v1/demo/cap");
}

TEST_CASE("a subscription that the broker refuses is a fault") {
  const ScratchFolder folder;
  const std::string rules = folder.write("rules.json", R"({"clients": [], "anonymousGroup": "all",
    "defaultACLAccess": {"publishClientSend": true, "publishClientReceive": true, "subscribe": true},
    "groups": [{"groupname": "all", "roles": [{"rolename": "deaf"}]}],
    "roles": [{"rolename": "deaf", "acls": [
      {"acltype": "subscribeLiteral", "topic": "tocsin/v1/demo/command", "allow": false}]}]})");
  Harness harness(demo_files().valley, "demo",
                  with("plugin mosquitto_dynamic_security.so\nplugin_opt_config_file " + rules));
  harness.launch();
  harness.await_fault("refuses the subscription to tocsin/v1/demo/command");
}

TEST_CASE("a command that is given before the station is back reaches it") {
  Harness harness;
  const Process command({TOCSIN_PROGRAM, "command", "declare-failure", "--site=demo", "--broker",
                         harness.broker.url()},
                        harness.folder / "command");
  std::this_thread::sleep_for(std::chrono::seconds(2));  // by when it has been sent once
  harness.launch();
  CHECK(eventually([&] { return command.output() == "FAILURE is published\n"; }));
}

TEST_CASE("an all-clear that was given for a warning does not end the failure that followed it") {
  Harness harness;
  harness.start();
  REQUIRE(harness.command({"potential-failure"}).status == 0);
  const Alert warning =
      harness.await_alert(harness.topics.alert(), [](const Alert&) { return true; });
  REQUIRE(harness.command({"declare-failure"}).status == 0);
  const auto clear = [&](const std::string& id, bool failure) {
    harness.publish(
        {harness.topics.command(), encode_command({.action = CommandAction::all_clear,
                                                   .id = id,
                                                   .issued_at = warning.issued_at,
                                                   .seen = SeenAlarm{warning.event_id, failure}})});
  };
  clear("late", false);
  CHECK(logs(harness.station(), "the alarm has changed since you saw it"));
  clear("knowing", true);
  CHECK(logs(harness.station(), "ALL_CLEAR is published"));
}

TEST_CASE("a disk that never finishes a write holds up no alert", "[slow]") {
  Harness harness;
  const std::string stall = harness.folder / "stall";
  harness.launcher = {"/usr/bin/env", "LD_PRELOAD=" STALLED_DISK, "STALL_FILE=" + stall};
  harness.start();
  (void)harness.folder.write("stall", "");
  harness.send_collapse();
  CHECK_FALSE(harness.await_failure(Basis::live).places.empty());
  CHECK_FALSE(std::filesystem::exists(harness.folder / "state/failure"));
  std::filesystem::remove(stall);
  CHECK(eventually([&] { return std::filesystem::exists(harness.folder / "state/failure"); }));
}

TEST_CASE("an alert that is too large for the broker is shortened, and the rest go out") {
  Harness harness(demo_files().valley, "demo", with("max_packet_size 500"));
  harness.launch();
  REQUIRE(logs(harness.station(), "connected to"));
  harness.send_collapse();
  const Alert failure = harness.await_failure(Basis::library);
  CHECK_THAT(failure.reason, ContainsSubstring("Shortened for the broker"));
  CHECK(logs(harness.station(), "too small for the messages on"));
  CHECK(decode_alert(first_on(harness.broker.url(), harness.topics.alert("otterbridge"))).level ==
        AlertLevel::failure);
}

TEST_CASE("a broker without retained messages carries alerts, and the station says what is lost") {
  Harness harness(demo_files().valley, "demo", with("retain_available false"));
  harness.launch();
  harness.await_fault("keeps no retained messages");
  harness.send_collapse();
  CHECK_FALSE(harness.await_failure(Basis::library).places.empty());
}

TEST_CASE("readings come through a broker that speaks only MQTT 3.1.1") {
  Harness sensors;
  const OldBroker old(sensors.broker.port(), GENERATE(true, false));
  Harness harness;
  harness.start(harness.config(other_broker(old.url(), "sensors")));
  REQUIRE(logs(harness.station(), "connected to " + old.url()));
  REQUIRE(eventually([&] {
    sensors.send("lake-1", "no number");
    return harness.station().errors().find("lake-1") != std::string::npos;
  }));
  sensors.send_collapse();
  CHECK_FALSE(harness.await_failure(Basis::library).places.empty());
}

TEST_CASE("a station that the broker has disconnected connects again") {
  Harness harness;
  harness.start();
  {
    Inbox inbox;
    const std::string name = contents(harness.folder / "state" / "name");
    const MqttClient usurper({.broker = parse_broker_url(harness.broker.url()),
                              .session = name.substr(name.find('\n') + 1, 12)},
                             inbox);
    REQUIRE(logs(harness.station(), "lost the broker"));
  }
  CHECK(harness.command({"declare-failure"}).status == 0);
}

TEST_CASE("one dead broker silences no other, which also gets JSON and plain text") {
  Harness harness;
  const ScratchFolder folder;
  const LocalBroker second(folder.path());
  harness.start(harness.config("json_topics = true\ntext_topics = ['en', 'es']\n" +
                               other_broker(second.url(), "both")));
  REQUIRE(logs(harness.station(), "connected to " + second.url()));
  harness.broker.kill();
  REQUIRE(
      run_tocsin({"command", "declare-failure", "--site=demo", "--broker", second.url()}).status ==
      0);
  CHECK_THAT(first_on(second.url(), "tocsin/v1/demo/json/alert"),
             ContainsSubstring(R"("level":"FAILURE")"));
  CHECK_THAT(first_on(second.url(), "tocsin/v1/demo/text/es/otterbridge"),
             Catch::StartsWith("ROTURA DE LA PRESA"));
}

TEST_CASE("a station that has lost its state takes up its own retained alarm") {
  Harness harness;
  harness.start();
  REQUIRE(harness.command({"declare-failure"}).status == 0);
  const Alert failure = harness.await_failure(Basis::library);
  harness.station().signal(SIGKILL);
  harness.await_status(false);
  std::filesystem::remove_all(harness.folder / "state");
  harness.launch();
  const Alert again =
      harness.await_alert(harness.topics.alert(), [](const Alert&) { return true; });
  CHECK(again.level == AlertLevel::failure);
  CHECK(again.event_id == failure.event_id);
  CHECK(again.sequence > failure.sequence);
}

TEST_CASE("a twin is reported and outnumbered") {
  Harness harness;
  harness.launch();
  Alert twin = harness.await_alert(harness.topics.outlook(), [](const Alert&) { return true; });
  twin.sequence += 1'000'000;
  harness.publish({harness.topics.outlook(), encode_alert(twin), true});
  harness.await_fault("a second station");
  REQUIRE(harness.command({"declare-failure"}).status == 0);
  CHECK(harness.await_failure(Basis::library).sequence > twin.sequence);
}

TEST_CASE("a FAILURE that the disk could not take is written once it can") {
  Harness harness;
  const std::filesystem::path file = harness.folder / "state" / "failure";
  harness.start();
  create_directories(file / "in the way");
  REQUIRE(harness.command({"declare-failure"}).status == 0);
  harness.await_fault("failure");
  remove_all(file);
  CHECK(eventually([&] { return is_regular_file(file); }));
}

TEST_CASE("loggers that are an hour fast are reported, and do not move the times of arrival") {
  Harness harness;
  harness.start();
  const Time now = floor<std::chrono::seconds>(std::chrono::system_clock::now());
  const std::vector<float>& levels_m = demo_files().truth.sensor_levels_m.at(0);
  for (int second = -30; second <= 20; ++second) {
    harness.send("lake-1",
                 encode_reading({0, after(now, 3600 + second), levels_m.at(std::max(second, 0))}));
  }
  const Alert failure = harness.await_failure(Basis::library);
  CHECK(std::abs(seconds_between(now, failure.failure_time.value_or(Time()))) < 600);
  CHECK(logs(harness.station(), "the clock of the sensor lake-1 is"));
}

TEST_CASE("an operator can raise the alarm at a board whose clock is years out", "[slow]") {
  Harness harness;
  harness.launcher = in_1970();
  harness.start();
  CHECK(harness.command({"declare-failure"}).status == 0);
}

}  // namespace tocsin::test

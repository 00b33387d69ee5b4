// What a station meets in years of running: new valleys, wrong clocks, its supervisor, an audit.

#include <algorithm>
#include <array>
#include <csignal>

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "io/files/valley/valley_file.hpp"
#include "io/wire/protobuf/alert.hpp"
#include "io/wire/protobuf/status.hpp"
#include "tests/app/tocsind/harness.hpp"
#include "tests/support/catch.hpp"

namespace tocsin::test {

TEST_CASE("SIGHUP brings in a new valley in mid-event, and a bad one leaves the old in use") {
  const ScratchFolder folder;
  Harness harness(folder.write("v", contents(demo_files().valley)));
  harness.start();
  harness.send_collapse();
  const Alert before = harness.await_failure(Basis::live);

  std::string damaged = contents(demo_files().valley);
  damaged[damaged.size() / 2] ^= 1;
  folder.write("v", damaged);
  harness.station().signal(SIGHUP);
  CHECK(harness.await_fault("the old valley stays in use").valley_checksum ==
        valley_checksum(demo_files().valley));

  PreparedValley renamed = read_valley_file(demo_files().valley);
  renamed.valley.places.at(0).name = "New name";
  renamed.valley.sensors.at(1).topic = "lora/+/up";
  write_valley_file(folder / "v", renamed);
  harness.station().signal(SIGHUP);
  const Alert later = harness.await_alert(harness.topics.alert(), [](const Alert& alert) {
    return alert.places.at(0).name == "New name";
  });
  CHECK(later.level == AlertLevel::failure);
  CHECK(later.event_id == before.event_id);
  CHECK(later.sequence > before.sequence);
  harness.publish({"lora/7/up", "{}"});
  CHECK(logs(harness.station(), "sensor lake-2: ignored a message"));
}

TEST_CASE("an alert made while the broker is down outlasts a kill, and is then sent") {
  Harness harness;
  harness.start({"--exercise"});
  harness.replay();
  harness.await_failure(Basis::live);
  harness.station().signal(SIGKILL);
  harness.broker.stop();
  harness.launch({"--exercise"});
  REQUIRE(logs(harness.station(), "EXERCISE: FAILURE"));
  harness.station().signal(SIGKILL);
  const std::string stored = run_tocsin({"export", harness.folder / "state", "--alerts"}).output;
  const std::string unsent = stored.substr(stored.rfind('\n', stored.size() - 2) + 1);

  harness.restart_broker();
  harness.launch({"--exercise"});
  CHECK_NOTHROW(harness.await(harness.topics.alert(), [&](const std::string& payload) {
    return alert_json(payload) + "\n" == unsent;
  }));
}

TEST_CASE("a real station's journal, exported and backtested, gives the same decision") {
  Harness harness;
  harness.start();
  harness.send_collapse();
  const Alert declared = harness.await_failure(Basis::library);
  const std::string record = harness.folder / "record.csv";
  REQUIRE(run_tocsin({"export", harness.folder / "state", "-o", record}).status == 0);
  const std::string again =
      first_failure(run_tocsin({"backtest", demo_files().valley, record}).output);
  const std::string json = alert_json(encode_alert(declared));
  for (const std::string key : {"data_time", "failure_time", "reason"}) {
    const std::size_t begin = json.find('"' + key + "\":\"");
    CHECK_THAT(again, ContainsSubstring(json.substr(begin, json.find("\",", begin) - begin)));
  }
}

TEST_CASE("an exercise's journal, exported and backtested, gives the same alert") {
  Harness harness;
  harness.start({"--exercise"});
  harness.replay();
  const Alert declared = harness.await_failure(Basis::library);
  const std::string record =
      harness.folder.write("r.csv", run_tocsin({"export", harness.folder / "state"}).output);
  CHECK(first_failure(run_tocsin({"backtest", demo_files().valley, record}).output) ==
        first_failure(alert_json(encode_alert(declared))));
}

TEST_CASE("a state folder that cannot be made is reported, and stops no alert") {
  Harness harness;
  std::filesystem::create_symlink("absent/folder", harness.folder / "state");
  harness.launch();
  harness.await_fault("cannot be written");
  harness.send_collapse();
  CHECK_FALSE(harness.await_failure(Basis::live).exercise);
}

TEST_CASE("a board that boots in 1970 says so, and declares a failure by its sensors' dates",
          "[slow]") {
  Harness harness;
  harness.launcher = in_1970();
  harness.launch();
  harness.await_fault("clock is not set");
  const Time failed = harness.send_collapse();
  const Alert alert = harness.await_failure(Basis::library);
  CHECK(seconds_between(failed, alert.issued_at) == Approx(0).margin(kClockSkew));
  CHECK(harness.alerts.front().issued_at > failed);
}

TEST_CASE("the working loop feeds the supervisor's watchdog, with no broker") {
  Harness harness;
  harness.broker.stop();
  sockaddr_un address{AF_UNIX};
  const std::string path = harness.folder / "notify";
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  const int supervisor = ::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  REQUIRE(::bind(supervisor, reinterpret_cast<sockaddr*>(&address), sizeof address) == 0);
  const auto next = [&] {
    std::array<char, 64> text{};
    CHECK(eventually(
        [&] { return ::recv(supervisor, text.data(), text.size() - 1, MSG_DONTWAIT) > 0; }));
    return std::string(text.data());
  };
  harness.launcher = {"/usr/bin/env", "NOTIFY_SOCKET=" + path, "WATCHDOG_USEC=300000"};
  harness.launch();
  for (const char* word : {"READY=1", "WATCHDOG=1", "WATCHDOG=1"}) CHECK(next() == word);
  ::close(supervisor);
}

TEST_CASE(
    "watch shows a station whose heartbeat has run out as silent, and withholds its outlook") {
  Harness harness;
  const Time now = floor<Time::duration>(std::chrono::system_clock::now());
  const bool retained = GENERATE(true, false);
  const auto beat = [&](double valid_s) {
    harness.publish({harness.topics.status(),
                     encode_status({"demo", false, true, now, after(now, valid_s)}), true});
  };
  if (retained) {
    beat(0);
    harness.publish(
        {harness.topics.outlook(), encode_alert({.reason = "No sign of failure"}), true});
  }
  const Process watch({TOCSIN_PROGRAM, "watch", "--site=demo", "--broker", harness.broker.url()},
                      harness.folder / "watch");
  REQUIRE(logs(watch, "watching"));
  if (!retained) beat(0.5);
  CHECK(logs(watch, "THE STATION IS SILENT"));
  CHECK_THAT(watch.output(), !ContainsSubstring("No sign of failure"));
}

}  // namespace tocsin::test

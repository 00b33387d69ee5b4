// The real tocsind, against a real Mosquitto.

#include <algorithm>
#include <csignal>

#include "hil_tests/rig.hpp"
#include "io/proto/reading.hpp"
#include "io/text/table.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/shared_data.hpp"

namespace tocsin::test {
namespace {

bool any(const Alert& /*alert*/) { return true; }

Alert await_outlook(Rig& rig, double level_m) {
  return rig.await_alert(rig.topics.outlook(), [&](const Alert& outlook) {
    return outlook.lake_level_m.value_or(0) == Approx(level_m).margin(0.1);
  });
}

/// Replays a collapse, and returns the alert from the library and the live one.
std::vector<Alert> exercise(Rig& rig, const std::string& record) {
  rig.start({"--exercise"});
  rig.replay(record);
  const Alert first = rig.await_failure(Basis::library);
  const Alert live = rig.await_failure(Basis::live);
  CHECK(rig.alerts.front().issued_at > kFailureTime);
  CHECK(seconds_between(kFailureTime, first.issued_at) <= 20);
  CHECK(live.event_id == first.event_id);
  CHECK(live.sequence > first.sequence);
  CHECK(std::ranges::all_of(rig.alerts, &Alert::exercise));
  return {first, live};
}

void check_range_holds(const PlaceForecast& place, double arrival_s, bool at_both_ends = true) {
  CAPTURE(place.id);
  const TimeRange range = place.arrival.value_or(TimeRange{});
  CHECK(seconds_between(kFailureTime, range.earliest) <= arrival_s);
  if (at_both_ends) CHECK(seconds_between(kFailureTime, range.latest) >= arrival_s);
  CHECK(place.max_depth_m.value > 0);
}

}  // namespace

TEST_CASE("a replayed collapse gives FAILURE from the library, then live, for any subscriber") {
  Rig rig;
  const std::vector<Impact>& truth = demo_files().truth.places;
  for (const Alert& alert : exercise(rig, demo_files().record)) {
    REQUIRE(alert.places.size() == truth.size());
    for (std::size_t i = 0; i < truth.size(); ++i) {
      REQUIRE(alert.places[i].arrival.has_value() == truth[i].arrival_s.has_value());
      if (const auto arrival_s = truth[i].arrival_s) check_range_holds(alert.places[i], *arrival_s);
      CHECK(alert.places[i].max_depth_m.value == Approx(truth[i].max_depth_m).epsilon(0.05));
    }
  }
  CHECK(rig.await_alert(rig.topics.alert("otterbridge"), any).places.at(0).name == "Otterbridge");

  const Outcome decoded =
      run_to_end({"/bin/sh", "-c",
                  R"(mosquitto_sub -h 127.0.0.1 -p "$0" -t tocsin/v1/demo/alert -C 1 -N |
          "$1" -I "$2" --decode tocsin.v1.Alert tocsin/v1/alert.proto)",
                  std::to_string(rig.broker.port()), PROTOC_PROGRAM,
                  std::string(TOCSIN_SOURCE_DIR) + "/io/proto"});
  CHECK_THAT(decoded.output, ContainsSubstring("status: EXERCISE\nlevel: FAILURE\nbasis: LIVE"));
}

TEST_CASE("a collapse of Malpasset, simulated by ANUGA, is announced in time", "[slow]") {
  const auto data = shared_data("failures/collapse_100.csv");
  if (!data) return;
  const ScratchFolder folder;
  REQUIRE(run_tocsin({"prepare", data->parent_path() / "../malpasset/site.toml", "-o", folder / "v",
                      "--set=reservoir.level_range=[100, 100]", "--set=library.breaches=4",
                      "--set=forecast.horizon=1000"})
              .status == 0);
  Rig rig(folder / "v", "malpasset");
  for (const Alert& alert : exercise(rig, *data)) {
    TableReader truth(data->parent_path() / "collapse_100.truth.csv",
                      {{"id"}, {"arrival_s"}, {"max_depth_m"}});
    for (const PlaceForecast& place : alert.places) {
      REQUIRE((truth.next_row() && truth.cell(0) == place.id));
      const double at_s = truth.number(1).value_or(1e9);
      if (at_s >= 900) continue;
      // Where ANUGA's flood is under a metre deep, only splashes decide how late it comes.
      check_range_holds(place, at_s, truth.number(2).value_or(0) >= 1);
    }
  }
}

TEST_CASE("the outlook follows the lake, through payloads that are no readings") {
  Rig rig;
  rig.start();
  rig.send("lake-1", "240");
  const Alert low = await_outlook(rig, 240);

  const std::vector<std::pair<std::string, std::string>> garbage{
      {"", "the payload is empty"},
      {"\x1b[2J\xff", R"("\x1b[2J\xff" is not)"},
      {"{\"value\":", "not valid JSON"},
      {"-9999", "below the bed"},
      {std::string(99'999, '1'), "larger than"}};
  for (const auto& [payload, cause] : garbage) {
    rig.send("lake-1", payload);
    CHECK(logs(rig.station(), cause));
  }
  rig.send("lake-9", "240");
  CHECK(logs(rig.station(), "no sensor for the topic"));

  for (int i = 0; i < 3; ++i) rig.send("lake-1", R"({"value": 249.5})");
  const Alert high = await_outlook(rig, 249.5);
  CHECK(high.level == AlertLevel::standby);
  CHECK_FALSE(high.exercise);
  CHECK(high.places.at(0).max_depth_m.value > low.places.at(0).max_depth_m.value);
  CHECK(rig.alerts.empty());
}

TEST_CASE("a replay cannot sound a real alarm") {
  Rig rig;
  rig.start();
  rig.replay();
  CHECK(logs(rig.station(), "part of an exercise"));
  rig.send("lake-1", "241");  // read after the whole replay
  await_outlook(rig, 241);
  CHECK(rig.alerts.empty());
}

TEST_CASE("a real FAILURE outlasts a kill, with a higher sequence; the broker tells of the death") {
  Rig rig;
  rig.start();
  const Time start = floor<std::chrono::seconds>(std::chrono::system_clock::now());
  const std::vector<float>& levels_m = demo_files().truth.sensor_levels_m.at(0);
  for (int second = -30; second <= 20; ++second) {
    const Time time = after(start, second - 20);
    rig.send("lake-1", encode_reading({0, time, levels_m.at(std::max(second, 0))}));
  }
  const Alert before = rig.await_failure(Basis::live);
  CHECK_FALSE(before.exercise);

  rig.station().signal(SIGKILL);
  rig.await_status(false);
  rig.launch();
  const Alert resumed = rig.await_alert(rig.topics.alert(), any);
  CHECK(resumed.level == AlertLevel::failure);
  CHECK(resumed.event_id == before.event_id);
  CHECK(resumed.sequence > before.sequence);
}

TEST_CASE("a station starts before its broker, outlives it, and stops in order") {
  Rig rig;
  rig.broker.stop();
  rig.launch();
  REQUIRE(logs(rig.station(), "connecting"));
  rig.broker.restart();
  const Alert first = await_outlook(rig, 248);
  rig.broker.stop();
  CHECK(logs(rig.station(), "lost the broker"));
  rig.broker.restart();
  CHECK(await_outlook(rig, 248).sequence == first.sequence);
  rig.send("lake-2", "243");
  const Alert second = await_outlook(rig, 243);

  rig.station().signal(SIGTERM);
  CHECK(rig.station().wait(kPatience) == 0);
  rig.await_status(false);
  rig.launch();
  CHECK(await_outlook(rig, 248).sequence > second.sequence);
}

}  // namespace tocsin::test

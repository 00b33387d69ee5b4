// An operator's commands, through the real broker to the real station.

#include <csignal>

#include "hil_tests/rig.hpp"
#include "io/proto/command.hpp"
#include "tests/support/catch.hpp"

namespace tocsin::test {
namespace {

Outcome command(const Rig& rig, std::vector<std::string> words) {
  words.insert(words.begin(), {"command", "--site=demo", "--broker", rig.broker.url()});
  return run_tocsin(words);
}

}  // namespace

TEST_CASE("an operator declares a failure and ends it, and it stays ended after a kill") {
  Rig rig;
  rig.start();
  const Outcome declared = command(rig, {"declare-failure", "--note", "Seen from the bridge"});
  CHECK(declared.status == 0);
  CHECK(declared.output == "FAILURE is published\n");
  const Alert failure = rig.await_failure(Basis::library);
  CHECK_FALSE(failure.exercise);
  CHECK_THAT(failure.reason, ContainsSubstring("Seen from the bridge"));

  CHECK(command(rig, {"all-clear"}).status == 0);
  const Alert clear = rig.await_alert(rig.topics.alert("otterbridge"), [](const Alert& alert) {
    return alert.level == AlertLevel::all_clear;
  });
  CHECK(clear.event_id == failure.event_id);

  rig.station().signal(SIGKILL);
  rig.await_status(false);
  rig.start();
  CHECK(rig.station().errors().find("still stands") == std::string::npos);
}

TEST_CASE("a command for an exercise, a retained one and garbage do not move a real station") {
  Rig rig;
  const Time now = floor<Time::duration>(std::chrono::system_clock::now());
  rig.publish({rig.topics.command(), encode_command({Action::declare_failure, "left", now}), true});
  rig.start();
  CHECK(logs(rig.station(), "it is retained"));
  rig.publish({rig.topics.command(), "declare-failure"});
  CHECK(logs(rig.station(), "not a Command"));

  const Outcome drill = command(rig, {"--exercise", "declare-failure"});
  CHECK(drill.status == 1);
  CHECK_THAT(drill.errors, ContainsSubstring("REFUSED"));
  CHECK(command(rig, {"evacuate"}).status == 2);
  CHECK(command(rig, {"all-clear"}).status == 0);
  CHECK(rig.await_alert(rig.topics.alert(), [](const Alert&) { return true; }).level ==
        AlertLevel::all_clear);
}

}  // namespace tocsin::test

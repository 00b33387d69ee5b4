#include <csignal>
#include <iostream>
#include <stdexcept>

#include <fmt/core.h>

#include "app/common/interrupt.hpp"
#include "app/common/log.hpp"
#include "app/demo/material.hpp"
#include "app/tocsin/broker_link.hpp"
#include "app/tocsin/commands.hpp"
#include "engine/solver/runtime.hpp"
#include "io/display/alert_table.hpp"
#include "io/mqtt/topics.hpp"
#include "io/process/local_broker.hpp"
#include "io/process/scratch_folder.hpp"
#include "io/proto/alert.hpp"
#include "io/proto/status.hpp"
#include "io/records/dates.hpp"
#include "io/store/valley_file.hpp"

namespace tocsin {
namespace {

using namespace std::chrono_literals;

constexpr double kLakeBelowToday = 0.7;  // m: so that the failure is none of the library's
constexpr double kQuietFor = 30;         // s
constexpr double kFloodFor = 45;         // s
constexpr int kSpeed = 15;
constexpr auto kPatience = 120s;

std::filesystem::path own_path() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::filesystem::path station_path() {
  std::filesystem::path beside = own_path().parent_path() / "tocsind";
  if (exists(beside)) return beside;
  if (const auto found = find_program("tocsind")) return *found;
  throw std::runtime_error("cannot find tocsind, beside this program or on PATH");
}

/// Writes the valley file and the record, and returns the site's id.
std::string prepare_files(const ScratchFolder& folder, Time failure_time, int threads) {
  PreparedValley prepared{demo_valley(folder.path())};
  const Valley& valley = prepared.valley;
  std::cout << fmt::format(
                   "All of this is simulated: {} is an invented valley, and the solver "
                   "makes its sensors' readings.\n",
                   valley.name)
            << std::endl;
  log_info(fmt::format("preparing a library of failures on {} cells", valley.mesh.cell_count()));
  const Runtime runtime(threads);
  prepared.library = build_library(valley, interrupted);
  stop_if_interrupted();
  write_valley_file(folder / "demo.valley", prepared);

  const Scenario failure{valley.reservoir.value_or(Reservoir{}).level_m - kLakeBelowToday};
  const auto flood =
      run_forecast(valley, failure, 1, {.on_progress = [](double) { return !interrupted(); }});
  if (!flood) throw std::runtime_error("interrupted");
  folder.write("record.csv", simulate_record(valley, *flood, failure_time, kQuietFor, kFloodFor));
  return valley.id;
}

/// Hands messages to `finished` until it returns true. Throws if one of `processes` fails.
template <class Test>
void listen(Inbox& inbox, const std::vector<Process*>& processes, Test finished) {
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  while (std::chrono::steady_clock::now() < deadline) {
    stop_if_interrupted();
    for (Process* process : processes) {
      if (process->wait().value_or(0) != 0) throw std::runtime_error(process->errors());
    }
    if (const auto message = inbox.take(50ms); message && finished(*message)) return;
  }
  throw std::runtime_error("the station fell silent: " + processes.front()->errors());
}

void demo(int threads) {
  catch_interrupts();
  std::signal(SIGPIPE, SIG_IGN);  // a closed pipe must not cut the cleaning up short
  const std::filesystem::path tocsind = station_path();
  const ScratchFolder folder;
  const LocalBroker broker(folder.path());
  const Time failure_time = floor<std::chrono::minutes>(std::chrono::system_clock::now());
  const Topics topics(prepare_files(folder, failure_time, threads));

  log_info("starting tocsind on a private broker, " + broker.url());
  Inbox inbox;
  const MqttClient client({parse_broker_url(broker.url()), {topics.status(), topics.alert()}},
                          inbox);
  std::vector<std::string> arguments{
      tocsind,   "--exercise",     "--valley", folder / "demo.valley",
      "--state", folder / "state", "--broker", broker.url()};
  if (threads > 0) arguments.push_back("--threads=" + std::to_string(threads));
  Process station(arguments, folder / "tocsind");
  listen(inbox, {&station},
         [](const Message& message) { return decode_status(message.payload).online; });

  log_info(fmt::format("replaying the readings at {} times real time; the dam collapses at {}",
                       kSpeed, rfc3339(failure_time)));
  Process replay({own_path(), "replay", folder / "demo.valley", folder / "record.csv", "--broker",
                  broker.url(), "--speed", std::to_string(kSpeed)},
                 folder / "replay");
  std::optional<Time> declared;
  listen(inbox, {&station, &replay}, [&](const Message& message) {
    if (message.topic != topics.alert()) return false;
    const Alert alert = decode_alert(message.payload);
    if (!declared && alert.level == AlertLevel::failure) declared = alert.issued_at;
    std::cout << '\n' << alert_table(alert) << std::flush;
    return alert.basis == Basis::live;
  });
  std::cout << fmt::format(
      "\nThe station declared FAILURE {:.0f} s after the simulated collapse.\n",
      seconds_between(failure_time, declared.value_or(failure_time)));
}

}  // namespace

void add_demo(Command program) {
  program.subcommand("demo", "A simulated dam failure, from sensor to alert, on a private broker")
      .on_run(demo);
}

}  // namespace tocsin

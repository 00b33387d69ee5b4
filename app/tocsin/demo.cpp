#include <csignal>
#include <iostream>
#include <memory>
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

constexpr double kQuietFor = 30;   // s
constexpr double kFloodFor = 180;  // s
constexpr int kSpeed = 15;
constexpr auto kPatience = 10min;

std::filesystem::path own_path() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::filesystem::path station_path() {
  std::filesystem::path beside = own_path().parent_path() / "tocsind";
  if (exists(beside)) return beside;
  if (const auto found = find_program("tocsind")) return *found;
  throw std::runtime_error("cannot find tocsind, beside this program or on PATH");
}

std::filesystem::path prepare_demo_valley(const ScratchFolder& folder) {
  PreparedValley prepared{demo_valley(folder.path())};
  const Valley& valley = prepared.valley;
  std::cout << fmt::format(
                   "All of this is simulated: {} is an invented valley, and the solver makes its "
                   "sensors' readings.\n",
                   valley.name)
            << std::endl;
  log_info(fmt::format("preparing a library of failures on {} cells", valley.mesh.cell_count()));
  prepared.library = build_library(valley, interrupted);
  stop_if_interrupted();
  write_valley_file(folder / "demo.valley", prepared);
  return folder / "demo.valley";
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

void demo(std::filesystem::path valley_file, int threads) {
  catch_interrupts();
  std::signal(SIGPIPE, SIG_IGN);  // a closed pipe must not cut the cleaning up short
  const std::filesystem::path tocsind = station_path();
  const ScratchFolder folder;
  const LocalBroker broker(folder.path());
  const Runtime runtime(threads);
  if (valley_file.empty()) {
    valley_file = prepare_demo_valley(folder);
  } else {
    std::cout << "This is simulated: the solver makes the sensors' readings.\n" << std::endl;
  }
  const Valley valley = read_valley_file(valley_file).valley;
  const Topics topics(valley.id);
  const Time failure_time = floor<std::chrono::minutes>(std::chrono::system_clock::now());
  folder.write("record.csv", simulate_collapse(valley, failure_time, kQuietFor, kFloodFor));

  log_info("starting tocsind on a private broker, " + broker.url());
  Inbox inbox;
  const MqttClient client({parse_broker_url(broker.url()), {topics.status(), topics.alert()}},
                          inbox);
  std::vector<std::string> arguments{tocsind,   "--exercise",     "--valley", valley_file,
                                     "--state", folder / "state", "--broker", broker.url()};
  if (threads > 0) arguments.push_back("--threads=" + std::to_string(threads));
  Process station(arguments, folder / "tocsind");
  listen(inbox, {&station},
         [](const Message& message) { return decode_status(message.payload).online; });

  log_info(fmt::format("replaying the readings at {} times real time; the dam collapses at {}",
                       kSpeed, rfc3339(failure_time)));
  Process replay({own_path(), "replay", valley_file, folder / "record.csv", "--broker",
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
  const auto valley_file = std::make_shared<std::filesystem::path>();
  Command command = program.subcommand(
      "demo", "A simulated dam failure, from sensor to alert, on a private broker");
  command.optional("VALLEY", valley_file.get(),
                   "Your own valley file; by default an invented valley");
  command.on_run([valley_file](int threads) { demo(*valley_file, threads); });
}

}  // namespace tocsin

#include "engine/forecast/forecast.hpp"

#include <chrono>
#include <iostream>
#include <memory>
#include <stdexcept>

#include <fmt/core.h>

#include "app/common/interrupt.hpp"
#include "app/common/log.hpp"
#include "app/tocsin/commands.hpp"
#include "app/tocsin/site_input.hpp"
#include "engine/solver/runtime.hpp"
#include "io/report/forecast_files.hpp"
#include "io/report/plain_text.hpp"
#include "io/text/file.hpp"

namespace tocsin {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds kProgressInterval{5};

struct ForecastOptions {
  SiteInput input;
  std::filesystem::path folder;
  int frames = 0;
};

/// Logs each place as the front reaches it, and a slow run's progress. Stops on Ctrl-C.
ForecastWatcher log_watcher(const Valley& valley) {
  const auto on_progress = [&valley,
                            due = Clock::now() + kProgressInterval](double time_s) mutable {
    if (Clock::now() >= due) {
      due = Clock::now() + kProgressInterval;
      log_info(fmt::format("{:>12}  of {} solved", duration_text(time_s),
                           duration_text(valley.horizon_s)));
    }
    return !interrupted();
  };
  const auto on_arrival = [&valley](std::size_t place, const Impact& impact) {
    log_info(fmt::format("{:>12}  the flood reaches {}",
                         duration_text(impact.arrival_s.value_or(0)), valley.places[place].name));
  };
  return {on_progress, on_arrival};
}

void forecast(const ForecastOptions& options, int threads) {
  if (options.frames < 0 || options.frames > 10'000)
    throw InputError("--frames must be from 1 to 10000");
  const Runtime runtime(threads);
  const Site site = options.input.load();
  const Valley& valley = site.valley;
  for (const std::filesystem::path& file : forecast_files(options.folder)) {
    require_replaceable(file, site);
    require_writable(file);
  }

  FloodMaps maps(valley);
  ForecastWatcher watcher = log_watcher(valley);
  watcher.frames = options.frames > 0 ? options.frames : maps.usual_frames();
  watcher.on_frame = [&](double time_s, const Solver& solver) { maps.add_frame(time_s, solver); };
  catch_interrupts();
  const Clock::time_point start = Clock::now();
  const std::optional<Forecast> result =
      run_forecast(valley, todays_scenario(valley), valley.series_interval_s, watcher);
  if (!result) throw std::runtime_error("interrupted; nothing was written");
  const RunFacts facts{Runtime::threads(), Runtime::description(),
                       std::chrono::duration<double>(Clock::now() - start).count()};

  write_forecast_files(options.folder, valley, *result, facts, maps);
  log_info(fmt::format("solved {} in {}; the results are in {}", duration_text(valley.horizon_s),
                       duration_text(facts.solve_wall_s), options.folder.string()));
  std::cout << describe_impacts(valley, result->places);
}

}  // namespace

void add_forecast(Command program) {
  const auto options = std::make_shared<ForecastOptions>();
  Command command = program.subcommand("forecast", "Solve one scenario from start to end");
  options->input.add_to(command);
  command.required("-o,--output", &options->folder, "The folder for the results", "DIR");
  command.optional("--frames", &options->frames,
                   "Time steps in flood.nc, after the start; by default up to 20", "N");
  command.on_run([options](int threads) { forecast(*options, threads); });
}

}  // namespace tocsin

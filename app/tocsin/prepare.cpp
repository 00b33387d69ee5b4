#include <iostream>
#include <memory>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "app/common/interrupt.hpp"
#include "app/common/log.hpp"
#include "app/tocsin/commands.hpp"
#include "app/tocsin/site_input.hpp"
#include "engine/solver/runtime.hpp"
#include "io/store/valley_file.hpp"
#include "io/text/file.hpp"
#include "io/text/strings.hpp"

namespace tocsin {
namespace {

struct PrepareOptions {
  SiteInput input;
  std::filesystem::path output;
};

Library run_library(const Valley& valley, const Reservoir& reservoir, int threads) {
  const std::vector<double> levels_m = library_levels_m(reservoir);
  if (levels_m.size() == 1) {
    log_warning("the library will hold today's level alone; set reservoir.level_range for more");
  }
  const auto show = [&](std::size_t done, std::size_t total) {
    if (done == total) return;
    log_info(fmt::format("failure {} of {}: collapse with the lake at {:g} m", done + 1, total,
                         levels_m[done]));
  };
  const Runtime runtime(threads);
  catch_interrupts();
  Library library = build_library(valley, show, interrupted);
  if (library.empty()) throw std::runtime_error("interrupted; nothing was written");
  return library;
}

void prepare(const PrepareOptions& options, int threads) {
  Site site = options.input.load();
  if (!site.station_needs.empty() || !site.valley.reservoir) {
    refuse_file(options.input.file(), describe_station_needs(site));
  }
  require_replaceable(options.output, site);
  require_writable(options.output);

  Library library = run_library(site.valley, *site.valley.reservoir, threads);
  const PreparedValley prepared{std::move(site.valley), std::move(library)};
  write_valley_file(options.output, prepared);
  std::cout << fmt::format("{}: {} cells, {} places, {} sensors, {} failures\n",
                           printable(options.output.string()), prepared.valley.mesh.cell_count(),
                           prepared.valley.places.size(), prepared.valley.sensors.size(),
                           prepared.library.size());
}

}  // namespace

void add_prepare(Command program) {
  const auto options = std::make_shared<PrepareOptions>();
  Command command = program.subcommand(
      "prepare", "Run a library of failures and write the station's valley file");
  options->input.add_to(command);
  command.required("-o,--output", &options->output, "The valley file to write", "VALLEY");
  command.on_run([options](int threads) { prepare(*options, threads); });
}

}  // namespace tocsin

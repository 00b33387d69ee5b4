#include <iostream>
#include <memory>

#include "app/tocsin/commands.hpp"
#include "app/tocsin/site_input.hpp"
#include "io/report/plain_text.hpp"

namespace tocsin {
namespace {

void check(const SiteInput& input) {
  const Site site = input.load();
  std::cout << describe_valley(site.valley) << "warnings   " << site.warnings.size() << '\n';
  if (site.station_needs.empty()) {
    std::cout << "Ready to forecast, and to prepare for a station.\n";
  } else {
    std::cout << "Ready to forecast; " << describe_station_needs(site) << ".\n";
  }
}

}  // namespace

void add_check(Command program) {
  const auto input = std::make_shared<SiteInput>();
  Command command = program.subcommand("check", "Validate a site and describe it");
  input->add_to(command);
  command.on_run([input](int /*threads*/) { check(*input); });
}

}  // namespace tocsin

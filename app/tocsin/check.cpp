#include <memory>

#include "app/tocsin/commands.hpp"
#include "io/text/encoding.hpp"
#include "io/text/file.hpp"

namespace tocsin {

void add_check(Command program) {
  const auto site = std::make_shared<std::filesystem::path>();
  Command command = program.subcommand("check", "Check that a site file is readable text");
  command.required("SITE", site.get(), "The site file");
  command.on_run([site](int /*threads*/) { read_text(*site, kMebibyte); });
}

}  // namespace tocsin

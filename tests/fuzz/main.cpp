// fuzz --target=NAME CORPUS [libFuzzer's flags]. Without arguments it lists the targets.

#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "engine/core/error.hpp"
#include "engine/solver/runtime.hpp"
#include "io/base/text/file.hpp"
#include "tests/fuzz/targets.hpp"

namespace {

tocsin::test::FuzzTarget chosen;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer's names
extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  const std::vector<std::string> arguments(*argv + 1, *argv + *argc);
  const auto targets = tocsin::test::fuzz_targets();
  for (const auto& [name, target] : targets) {
    if (arguments.size() < 2 || arguments[0] != "--target=" + name) continue;
    static const tocsin::Runtime runtime(1);  // reading a site may run its river
    chosen = target;
    for (std::size_t i = 0; i < target.seeds.size() && std::filesystem::is_directory(arguments[1]);
         ++i)
      tocsin::write_atomically(arguments[1] + "/seed-" + std::to_string(i), target.seeds[i]);
    return 0;
  }
  for (const auto& [name, target] : targets) std::cout << name << '\n';
  std::exit(arguments.empty() ? 0 : 2);  // NOLINT(concurrency-mt-unsafe): there is one thread
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    chosen.parse(std::string(data, data + size));
  } catch (const tocsin::InputError&) {
    return 0;  // refusing bad input is correct
  }
  return 0;
}
// NOLINTEND(readability-identifier-naming)

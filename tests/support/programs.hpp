#pragma once

// For the tests that run the real programs. They link tocsin::test_programs.

#include <chrono>
#include <string>
#include <thread>
#include <vector>

#include "io/base/process/process.hpp"
#include "tests/support/files.hpp"

namespace tocsin::test {

/// Only a test that has already failed waits this long.
inline constexpr std::chrono::seconds kPatience{120};
/// The same for a whole program, which may solve a library while other tests share the cores.
inline constexpr std::chrono::seconds kLongestRun{600};

inline const std::string kDemoSite = TOCSIN_SOURCE_DIR "/configs/demo/site.toml";

template <class Test>
[[nodiscard]] bool eventually(Test test) {
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  while (!test()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

/// Waits for `text` on the process's standard error.
[[nodiscard]] inline bool logs(const Process& process, const std::string& text) {
  return eventually([&] { return process.errors().find(text) != std::string::npos; });
}

struct Outcome {
  int status = -1;
  std::string output;
  std::string errors;
};

inline Outcome run_to_end(const std::vector<std::string>& arguments) {
  const ScratchFolder folder;
  Process process(arguments, folder / "run");
  return {process.wait(kLongestRun).value_or(-1), process.output(), process.errors()};
}

inline Outcome run_tocsin(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), TOCSIN_PROGRAM);
  return run_to_end(arguments);
}

}  // namespace tocsin::test

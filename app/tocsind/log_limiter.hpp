#pragma once

#include <chrono>
#include <cstddef>
#include <map>
#include <string>

namespace tocsin {

/// Keeps a broken sensor from filling the log: each source has a few lines a minute, and the same
/// warning is not repeated at once.
class LogLimiter {
 public:
  /// `source` must come from a bounded set.
  void warn(const std::string& source, const std::string& message);

 private:
  struct Minute {
    std::chrono::steady_clock::time_point end;
    int lines = 0;
    std::size_t left_out = 0;
    std::string last;
  };

  std::map<std::string, Minute> minutes_;
};

}  // namespace tocsin

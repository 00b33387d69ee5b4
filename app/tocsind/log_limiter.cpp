#include "app/tocsind/log_limiter.hpp"

#include "app/common/log.hpp"

namespace tocsin {
namespace {

constexpr int kLinesPerMinute = 20;

}  // namespace

void LogLimiter::warn(const std::string& source, const std::string& message) {
  const auto now = std::chrono::steady_clock::now();
  Minute& minute = minutes_[source];
  if (now >= minute.end) {
    if (minute.left_out > 0) {
      log_warning(source + ": " + std::to_string(minute.left_out) +
                  " more warnings were not shown");
    }
    minute = {now + std::chrono::minutes(1)};
  }
  if (minute.lines == kLinesPerMinute || message == minute.last) {
    ++minute.left_out;
    return;
  }
  ++minute.lines;
  minute.last = message;
  log_warning(source + ": " + message);
}

}  // namespace tocsin

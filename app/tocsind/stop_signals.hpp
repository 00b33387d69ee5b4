#pragma once

#include <atomic>
#include <functional>
#include <thread>

namespace tocsin {

/// Waits for SIGINT or SIGTERM on a thread of its own, so that the main loop can block. Make it
/// before any other thread, which then inherits the blocked signals. SIGHUP is ignored.
class StopSignals {
 public:
  explicit StopSignals(std::function<void()> on_stop);
  ~StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;

  [[nodiscard]] bool seen() const { return seen_; }

 private:
  std::atomic<bool> seen_ = false;
  std::thread thread_;
};

}  // namespace tocsin

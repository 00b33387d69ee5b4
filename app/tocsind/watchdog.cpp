#include "app/tocsind/watchdog.hpp"

#include <cstdint>

#include <systemd/sd-daemon.h>

namespace tocsin {

Watchdog::Watchdog() : fed_(std::chrono::steady_clock::now()) {
  if (std::uint64_t timeout_us = 0; sd_watchdog_enabled(0, &timeout_us) > 0) {
    period_ = std::chrono::microseconds(timeout_us) / 3;
  }
  sd_notify(0, "READY=1");
}

Watchdog::~Watchdog() { sd_notify(0, "STOPPING=1"); }

double Watchdog::feed() {
  const auto now = std::chrono::steady_clock::now();
  if (now - fed_ >= period_) {
    sd_notify(0, "WATCHDOG=1");
    fed_ = now;
  }
  return (period_ - (now - fed_)).count();
}

}  // namespace tocsin

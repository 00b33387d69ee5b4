#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/process/process.hpp"

namespace tocsin {

/// A private Mosquitto on a free port of the loopback interface.
class LocalBroker {
 public:
  /// Returns once it listens. Keeps its files in `folder`. Throws if Mosquitto is not installed.
  explicit LocalBroker(std::filesystem::path folder);

  [[nodiscard]] int port() const { return port_; }
  [[nodiscard]] std::string url() const { return "mqtt://127.0.0.1:" + std::to_string(port_); }

  void stop() { process_.reset(); }
  /// Starts it again on the same port, with nothing retained.
  void restart();

 private:
  bool try_start();

  std::filesystem::path folder_;
  int port_ = 0;
  std::optional<Process> process_;
};

}  // namespace tocsin

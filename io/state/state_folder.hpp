#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/station/alert.hpp"

namespace tocsin {

/// What a station keeps across restarts: its sequence, and a real FAILURE that still stands.
class StateFolder {
 public:
  /// Makes and locks the folder. Throws InputError if it is unusable, in use or of a newer format.
  /// A damaged file gives only a warning: the station must run.
  StateFolder(std::filesystem::path folder, Time now);
  ~StateFolder();
  StateFolder(const StateFolder&) = delete;
  StateFolder& operator=(const StateFolder&) = delete;

  /// Above all that were used with this folder. It is also at least the milliseconds since 1970,
  /// so that it rises even if the folder is lost.
  [[nodiscard]] std::uint64_t first_sequence() const { return first_sequence_; }
  [[nodiscard]] const std::optional<Alert>& standing_failure() const { return failure_; }
  [[nodiscard]] std::filesystem::path failure_file() const { return folder_ / "failure"; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// Call it before a sequence is used. It writes to the disk only once in a thousand.
  void reserve(std::uint64_t sequence);
  /// Keeps the alert if it is a real FAILURE, until an ALL_CLEAR.
  void keep(const Alert& alert) const;

 private:
  void lock();
  void load(Time now);

  std::filesystem::path folder_;
  int descriptor_ = -1;
  std::uint64_t first_sequence_ = 1;
  std::uint64_t reserved_ = 0;  ///< the first that is not
  std::optional<Alert> failure_;
  std::vector<std::string> warnings_;
};

}  // namespace tocsin

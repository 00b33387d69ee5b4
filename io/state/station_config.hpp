#pragma once

#include <filesystem>
#include <string>

namespace tocsin {

/// How a station is to run. Empty members have not been set.
struct StationConfig {
  std::filesystem::path valley;
  std::filesystem::path state;
  std::string broker;
  std::filesystem::path ca_file;
  bool exercise = false;
  int threads = 0;
};

/// Fills in from a TOML file what `config` leaves unset. Paths are relative to the file. Throws
/// InputError with the file, the line and the cause.
void complete_from_file(StationConfig& config, const std::filesystem::path& file);

}  // namespace tocsin

#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/forecast/valley.hpp"

namespace tocsin {

struct Site {
  Valley valley;
  std::vector<std::filesystem::path> sources;  ///< the files that it was read from
  std::vector<std::string> warnings;
  /// What a station needs and the site lacks, such as "a [[sensor]]". A forecast needs none of it.
  std::vector<std::string> station_needs;
};

/// Reads and checks a site file with its mesh and places. Each of `overrides` is "key=value".
/// Throws InputError with the file, the place in it and the cause.
Site read_site(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

/// A valley out of `file`, with another scenario: the overrides may set reservoir.level and the
/// keys of [breach], [forecast] and [terrain], but for its file.
Site override_valley(Valley valley, const std::filesystem::path& file,
                     const std::vector<std::string>& overrides);

}  // namespace tocsin

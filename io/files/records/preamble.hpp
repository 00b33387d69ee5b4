#pragma once

// What the lines above a table say of it.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tocsin {

/// Something that a file says, and where.
struct Statement {
  std::size_t line = 0;
  std::string text;
};

using Preamble = std::vector<Statement>;

/// A statement for each line that is not empty, without the quotes and separators of a spreadsheet.
Preamble read_preamble(std::string_view titles, std::size_t first_line = 1,
                       std::size_t max_count = SIZE_MAX);

struct StatedZone {
  std::size_t line = 0;
  std::string text;           ///< as from `zone_named_in`, or else as it is written
  bool from_windows = false;  ///< then it is the zone's standard time, whatever the season
};

std::optional<StatedZone> zone_in(const Preamble& preamble);

/// The headings, with their units, of the channels that a Diver's or a Levelogger's settings list.
std::vector<std::string> channel_headings(const Preamble& preamble);

}  // namespace tocsin

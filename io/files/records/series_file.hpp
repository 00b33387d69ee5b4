#pragma once

// Reads a hydrograph, or a series of levels, from a table that a hydrological model, a spreadsheet
// or an agency wrote.

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/series.hpp"
#include "engine/core/time.hpp"
#include "io/base/time/dates.hpp"

namespace tocsin {

enum class Quantity { discharge, level };

/// Which series to take from a table, and what the table may leave unsaid.
struct SeriesRequest {
  Quantity quantity = Quantity::discharge;
  /// The heading of the value column, if the user gave it.
  std::string column;
  /// Otherwise, in a table of several series, the first of these words that starts one heading.
  std::vector<std::string> usual_headings;
  /// Where that column holds several series, what this one's rows have under these headings.
  std::map<std::string, std::string> series;
  std::string unit;       ///< the user's; it overrides the table's
  std::string time_zone;  ///< of clock times that name none
  DateOrder date_order = DateOrder::unknown;
  std::optional<Time> start;  ///< the clock time of time 0; by default, that of the first row
};

struct SeriesTable {
  Series series;              ///< in seconds, and in m³/s or metres
  std::optional<Time> start;  ///< the clock time of time 0, if the table has clock times
  std::vector<std::string> warnings;
  std::vector<std::string> summary;  ///< what was understood, in lines for the user to check
};

/// Throws InputError with the file, the line and the cause.
SeriesTable read_series(const std::filesystem::path& file, const SeriesRequest& request);

}  // namespace tocsin

#pragma once

// Works out from the headings of a time series which column has its values, and in what unit.

#include <string>
#include <string_view>
#include <vector>

#include "io/files/records/series_file.hpp"
#include "io/files/records/time_table.hpp"

namespace tocsin {

/// Advice to set `key` in the site file.
std::string advice_to_give(std::string_view key);

/// Throws InputError, listing the columns, unless `request` settles on one.
std::size_t find_value_column(const TimeTable& table, const SeriesRequest& request);

struct FoundUnit {
  double scale = 1;         ///< to m³/s or metres
  std::string description;  ///< its name, and how it is known
};

/// The unit of a column's values. `statements` are what its rows and columns of units say. Throws
/// InputError.
FoundUnit find_value_unit(const TimeTable& table, std::size_t column,
                          std::vector<Statement> statements, const SeriesRequest& request);

}  // namespace tocsin

#pragma once

// Says how a table was understood, so that its user can check that.

#include <string>
#include <vector>

#include "io/files/records/time_table.hpp"

namespace tocsin {

/// A line on where the table is and what times it spans, and one on how those were read.
std::vector<std::string> describe_table(const TimeTable& table, const std::string& first_time,
                                        const std::string& last_time, const std::string& how_read);

std::string describe_values(const TimeTable& table, std::size_t column, const SeriesKey& series,
                            std::size_t count, const std::string& unit);

}  // namespace tocsin

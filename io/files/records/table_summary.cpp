#include "io/files/records/table_summary.hpp"

#include <fmt/core.h>

#include "io/base/text/strings.hpp"
#include "io/files/records/long_table.hpp"

namespace tocsin {

std::vector<std::string> describe_table(const TimeTable& table, const std::string& first_time,
                                        const std::string& last_time, const std::string& how_read) {
  return {fmt::format("{}: a table at line {}, from {} to {}", table.file().string(),
                      table.header_line(), first_time, last_time),
          "  times: " + how_read};
}

std::string describe_values(const TimeTable& table, std::size_t column, const SeriesKey& series,
                            std::size_t count, const std::string& unit) {
  return fmt::format("{} values from column {}{}, in {}", count, in_quotes(table.header()[column]),
                     series.empty() ? "" : " with " + series_text(series), unit);
}

}  // namespace tocsin

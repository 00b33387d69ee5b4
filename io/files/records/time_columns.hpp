#pragma once

// Works out from a table's first rows which of its columns give the time.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/files/records/find_table.hpp"

namespace tocsin {

/// The seconds in "36:30" or "0:05:30".
std::optional<double> parse_duration(std::string_view text);

/// True of a number or a duration.
bool is_elapsed_time(std::string_view text);

/// A spreadsheet's date that has lost its format is a count of days since 1900.
bool is_day_number(std::string_view text);
inline constexpr const char* kDayNumbers =
    "the times look like a spreadsheet's day numbers; format them as dates";

/// The columns that together give a row's time.
class TimeColumns {
 public:
  static constexpr std::size_t kMaxColumnsSearched = 1000;

  /// Throws InputError if there are none, or if two could equally well be meant.
  TimeColumns(const FoundTable& table, bool may_be_elapsed, const std::filesystem::path& file);

  /// Whether the times count from a start, and have no date.
  [[nodiscard]] bool elapsed() const { return form_ == Form::elapsed; }
  /// The columns of the date and the time of day, in the order of their parts.
  [[nodiscard]] const std::vector<std::size_t>& columns() const { return columns_; }
  [[nodiscard]] std::optional<std::size_t> zone_column() const { return zone_; }
  [[nodiscard]] bool includes(std::size_t column) const;

  /// A row's time, as text for a DateReader unless it is elapsed.
  [[nodiscard]] std::string time(const TableRow& row) const;

 private:
  enum class Form {
    elapsed,
    whole,          ///< in one column
    date_and_time,  ///< then perhaps AM or PM
    date_and_hour,
    calendar,  ///< year, month and day, then perhaps hour, minute and second
    calendar_and_time,
    day_of_year,  ///< year, day and time of day
  };

  bool find_calendar(const FoundTable& table);
  bool find_day_of_year(const TableRow& header);
  void find_time_of_day(const FoundTable& table);
  void find_zone(const FoundTable& table);

  Form form_ = Form::whole;
  std::vector<std::size_t> columns_;
  std::optional<std::size_t> milliseconds_;
  std::optional<std::size_t> zone_;
};

}  // namespace tocsin

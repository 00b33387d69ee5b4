#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/base/time/dates.hpp"
#include "io/files/records/time_table.hpp"

namespace tocsin {

/// Finds the time zone and the date order of a table, and reads its rows' clock times by them.
class TableClock {
 public:
  /// `table` must outlive it. `site_zone` is that of times for which the file names none.
  TableClock(const TimeTable& table, std::string site_zone);

  /// The time of each of these rows, which may run newest first. `order` is the user's, and
  /// `order_advice` is as for DateReader. Call it once the table has been read to its end.
  [[nodiscard]] std::vector<Time> read(const std::vector<RowTime>& rows, DateOrder order,
                                       const char* order_advice) const;

  /// The columns of the times, their zone and how it is known, in words.
  [[nodiscard]] std::string description() const;
  /// Why the zone is in doubt.
  [[nodiscard]] const std::optional<std::string>& warning() const { return warning_; }

 private:
  void find_zone();
  [[nodiscard]] std::string zone_of(const RowTime& row) const;
  [[nodiscard]] std::map<std::size_t, std::string> noted_zones() const;

  const TimeTable& table_;
  std::string site_zone_;
  std::string zone_;  ///< that the heading or the preamble names
  std::string zone_text_;
  std::optional<std::string> warning_;
};

}  // namespace tocsin

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/station/time.hpp"

namespace tocsin {

/// "2026-03-01T12:00:00Z", to the second.
std::string rfc3339(Time time);
/// The same, with the microseconds if there are any.
std::string exact_rfc3339(Time time);

/// Reads the times in one column: RFC 3339, dates and times as spreadsheets spell them, and
/// seconds or milliseconds since 1970. Never guesses: it throws InputError with the cause instead.
class DateReader {
 public:
  /// Times without an offset are in `time_zone`; in UTC if that is empty.
  explicit DateReader(std::string time_zone) : time_zone_(std::move(time_zone)) {}

  /// Looks for a date such as 25/03/2026, which shows the order of the column's days and months.
  void study(std::string_view text);
  /// Give it the column in order: that is how a repeated hour at the end of summer time is read.
  Time read(std::string_view text);

 private:
  Time from_local(Time local);

  std::string time_zone_;
  std::optional<bool> day_first_;
  std::optional<Time> previous_;
};

}  // namespace tocsin

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "engine/core/time.hpp"

namespace tocsin {

/// "2026-03-01T12:00:00Z", to the second.
std::string rfc3339(Time time);
/// The same, with the microseconds if there are any.
std::string exact_rfc3339(Time time);

/// Unix time in seconds, milliseconds, microseconds or nanoseconds. Nothing outside the years 2001
/// to 2096, so that other numbers are not mistaken for times.
std::optional<Time> from_unix_time(double count);

/// The order of day, month and year in a date that does not start with a four-digit year.
enum class DateOrder { unknown, dmy, mdy, ymd };

/// Takes "dmy", "mdy", "ymd" or nothing. Throws InputError.
DateOrder parse_date_order(const std::string& text);

/// How much a text says: a day, also a time of day, or also its time zone, as Unix time does.
enum class DateForm { none, day, local_time, instant };

/// Goes by the form alone, so that a DateReader may still refuse the text.
DateForm date_form(std::string_view text);

/// Reads the times in one column of a table: ISO 8601, spreadsheets' formats, and Unix time. An
/// ambiguous time is refused with an InputError, never guessed.
class DateReader {
 public:
  /// Times without an offset are in `time_zone`; in UTC if that is empty.
  /// `order_advice` tells the user how to give `order`; messages add its choices.
  explicit DateReader(std::string time_zone, DateOrder order = DateOrder::unknown,
                      const char* order_advice = "give --date-order")
      : time_zone_(std::move(time_zone)),
        order_advice_(order_advice),
        given_order_(order),
        order_(order) {}

  /// Call this with every row before `read`. A date such as 25/03/2026 shows whether the column
  /// puts the day or the month first, and a number that is no date that it holds Unix time.
  void infer_order(std::string_view text);
  /// After that, gives the order that the file states. It counts unless a row has shown another.
  void suggest_order(DateOrder order);
  /// Ignores the time zone. That is accurate enough to tell which end of a column is the older.
  [[nodiscard]] Time read_as_utc(std::string_view text) const;
  /// Call this from the oldest row on, because the previous row settles which hour is meant when
  /// summer time ends. `zone`, such as "GMT-04:00", "PST" or "Europe/Paris", applies if `text`
  /// names none.
  Time read(std::string_view text, std::string_view zone = "");

  /// Reads the time of a message that has just come, in any of the same forms. `now` settles the
  /// order of the date's parts, and which hour is meant when summer time ends.
  static Time read_recent(std::string_view text, const std::string& time_zone, Time now);

 private:
  Time from_local(Time local, const std::string& region);

  std::string time_zone_;
  const char* order_advice_;
  DateOrder given_order_;
  DateOrder order_;
  bool unix_time_ = false;     ///< a number that could be a date, such as 2026030112, is not one
  bool all_short_ = true;      ///< every number could be a time with a two-digit year: 2603011200
  bool surely_short_ = false;  ///< and if so, they are nothing else
  std::size_t numbers_ = 0;
  std::optional<Time> previous_;
  std::optional<Time> now_;
};

}  // namespace tocsin

#pragma once

#include <optional>
#include <string_view>

namespace tocsin {

/// A finite number as programs write it ("-1.5", "+2e3"), and nothing else; no locale applies.
std::optional<double> parse_number(std::string_view text);

struct NumberWithUnit {
  double value = 0;
  std::string_view unit;  ///< empty if there is none
};

/// The same, with any unit that follows it: "3400 mm", "3.4m". A unit starts with a letter or "%".
std::optional<NumberWithUnit> parse_number_with_unit(std::string_view text);

/// A finite number as people write it, with `decimal_mark` ('.' or ',') before its fraction. The
/// other mark, a space or an apostrophe may separate thousands: "1.234,5", "1 234.5".
std::optional<double> parse_written_number(std::string_view text, char decimal_mark);

/// The same with whichever mark fits, the point first. It tells a number from other text.
std::optional<double> parse_number_with_either_mark(std::string_view text);

bool is_digits(std::string_view text);
bool has_digit(std::string_view text);

}  // namespace tocsin

#include "io/base/text/number.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <string>

namespace tocsin {
namespace {

void replace_all(std::string& text, std::string_view from, char to) {
  if (text.find(from) == std::string::npos) return;
  std::string result;
  for (std::size_t i = 0; i < text.size();) {
    const bool found = text.compare(i, from.size(), from) == 0;
    result += found ? to : text[i];
    i += found ? from.size() : 1;
  }
  text = result;
}

/// Whether the spaces in the integer part `whole` are valid thousands separators.
bool is_grouped_in_threes(std::string_view whole) {
  if (whole.starts_with('-') || whole.starts_with('+')) whole.remove_prefix(1);
  if (whole.size() % 4 == 0 || whole.starts_with('0')) return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if ((whole[i] == ' ') != ((whole.size() - i) % 4 == 0)) return false;
  }
  return whole.find_first_not_of("0123456789 ") == std::string_view::npos;
}

/// Its `unit` is all that follows the number.
std::optional<NumberWithUnit> leading_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || !std::isfinite(value)) return std::nullopt;
  return NumberWithUnit{value, text.substr(stop - text.data())};
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  const std::optional<NumberWithUnit> number = leading_number(text);
  return number && number->unit.empty() ? std::optional(number->value) : std::nullopt;
}

std::optional<NumberWithUnit> parse_number_with_unit(std::string_view text) {
  std::optional<NumberWithUnit> number = leading_number(text);
  if (!number || number->unit.empty()) return number;
  std::string_view& unit = number->unit;
  for (const std::string_view space : {" ", "\u00A0", "\u202F"}) {
    while (unit.starts_with(space)) unit.remove_prefix(space.size());
  }
  const bool is_unit =
      !unit.empty() && (unit[0] == '%' || std::isalpha(static_cast<unsigned char>(unit[0])) != 0);
  return is_unit ? number : std::nullopt;
}

std::optional<double> parse_written_number(std::string_view text, char decimal_mark) {
  std::string plain(text);
  replace_all(plain, "\u2212", '-');
  for (const char* group_mark :
       {decimal_mark == '.' ? "," : ".", "'", "\u2019", "\u00A0", "\u202F"}) {
    replace_all(plain, group_mark, ' ');
  }
  std::ranges::replace(plain, decimal_mark, '.');
  if (const std::size_t last_space = plain.rfind(' '); last_space != std::string::npos) {
    const std::string_view whole = std::string_view(plain).substr(0, plain.find('.'));
    if (last_space > whole.size() || !is_grouped_in_threes(whole)) return std::nullopt;
    std::erase(plain, ' ');
  }
  return parse_number(plain);
}

std::optional<double> parse_number_with_either_mark(std::string_view text) {
  if (!has_digit(text)) return std::nullopt;
  if (const auto plain = parse_number(text)) return plain;
  const auto by_point = parse_written_number(text, '.');
  return by_point ? by_point : parse_written_number(text, ',');
}

bool has_digit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace tocsin

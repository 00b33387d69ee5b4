#include "io/wire/telemetry/written_value.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "engine/core/error.hpp"
#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/text/units.hpp"

namespace tocsin {
namespace {

const LevelUnit* level_unit(std::string_view unit) {
  const bool is_one_word = unit.find_first_of(" \t\r\n,:()[]") == std::string_view::npos;
  return is_one_word ? unit_named_in(unit) : nullptr;
}

}  // namespace

bool is_signal_unit(std::string_view unit) {
  constexpr std::array<std::string_view, 4> kUnits{"ma", "v", "mv", "%"};
  return std::ranges::count(kUnits, lower_case(unit)) > 0;
}

std::string site_unit(std::string_view name) {
  if (discharge_in(name)) return std::string(name);
  const LevelUnit* unit = level_unit(name);
  return unit != nullptr ? unit->name : "";
}

std::string unit_in_label(std::string label) {
  label.erase(label.find_last_not_of(")] ") + 1);
  std::size_t start = label.find_last_of("_-/([ ") + 1;
  for (std::size_t i = start + 2; i < label.size(); ++i) {
    const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(label[at]); };
    if (std::isupper(byte(i)) != 0 && std::islower(byte(i - 1)) != 0) start = i;
  }
  const std::string last = lower_case(label.substr(start));
  return start == 0 || last == "in" || last == "meter"
             ? ""
             : site_unit(last);  // "flow_in", "gate_meter"
}

std::vector<std::string> words_in_label(std::string_view label) {
  std::vector<std::string> words;
  const auto byte = [&](std::size_t at) {
    return static_cast<unsigned char>(at < label.size() ? label[at] : ' ');
  };
  for (std::size_t i = 0; i < label.size(); ++i) {
    if (std::isalpha(byte(i)) == 0) continue;
    if (i == 0 || std::isalpha(byte(i - 1)) == 0 ||
        (std::isupper(byte(i)) != 0 &&
         (std::islower(byte(i - 1)) != 0 || std::islower(byte(i + 1)) != 0)))
      words.emplace_back();
    words.back() += static_cast<char>(std::tolower(byte(i)));
  }
  return words;
}

bool names_housekeeping(std::string_view label) {
  constexpr std::array kParts{"batt",  "rssi",      "snr",      "signal", "temp",   "humid",
                              "alarm", "threshold", "metadata", "rxinfo", "txinfo", "settings",
                              "fcnt",  "f_cnt",     "fport",    "f_port"};
  const std::string lower = lower_case(label);
  return std::ranges::any_of(
      kParts, [&](const char* part) { return lower.find(part) != std::string::npos; });
}

std::string with_decimal_point(std::string_view text) {
  std::string number(trim(text));
  const std::size_t comma = number.find_first_not_of("+-0123456789");
  if (comma == 0 || comma == std::string::npos || number[comma] != ',') return number;
  const std::size_t decimals =
      std::min(number.find_first_not_of("0123456789", comma + 1), number.size()) - comma - 1;
  if (decimals > 0 && (decimals != 3 || parse_number(number.substr(0, comma)) == 0.0))
    number[comma] = '.';
  return number;
}

bool is_known_unit(std::string_view unit) {
  return level_unit(unit) != nullptr || discharge_in(unit) || is_volume_unit(unit) ||
         is_signal_unit(unit);
}

std::optional<double> in_sensor_unit(double value, std::string_view unit,
                                     const std::string& sensor_unit) {
  if (sensor_unit == "scaled") return value;
  if (const auto own_m3_s = discharge_in(sensor_unit)) {
    if (const auto m3_s = discharge_in(unit)) return value * (*m3_s / *own_m3_s);
  } else if (const LevelUnit* own = unit_named_in(sensor_unit)) {
    const LevelUnit* level = level_unit(unit);
    if (level != nullptr && level->pressure == own->pressure)
      return value * (level->metres / own->metres);
  }
  return std::nullopt;
}

void refuse_unit(std::string_view unit, const std::string& sensor_unit) {
  throw InputError("its value is in " + in_quotes(unit) + ", but the sensor reads " + sensor_unit +
                   "; give it that unit, or its scale, in the site file");
}

std::optional<double> read_written_value(std::string_view text, const std::string& sensor_unit) {
  const std::string pointed = with_decimal_point(text);
  const std::optional<NumberWithUnit> number = parse_number_with_unit(pointed);
  if (!number) return std::nullopt;
  // Without a unit, "99,5" may be two values.
  if (number->unit.empty()) return parse_number(trim(text));
  if (!is_known_unit(number->unit)) return std::nullopt;
  const std::optional<double> value = in_sensor_unit(number->value, number->unit, sensor_unit);
  if (!value) refuse_unit(number->unit, sensor_unit);
  return value;
}

}  // namespace tocsin

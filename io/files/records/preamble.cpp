#include "io/files/records/preamble.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/text/units.hpp"
#include "io/base/time/zones.hpp"
#include "io/files/records/headings.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMaxStatementBytes = 1000;

/// KISTERS' ZRXP has several fields on a line, each with its value joined to its key.
void add_zrxp_fields(std::size_t number, const std::string& line, Preamble& preamble) {
  for (const auto& [key, meaning] : {std::pair("TZ", "Time zone: "), {"CUNIT", "Unit: "}}) {
    for (const std::string before : {"#", "|*|"}) {
      const std::size_t found = line.find(before + key);
      if (found == std::string::npos) continue;
      const std::size_t start = found + (before + key).size();
      preamble.push_back({number, meaning + line.substr(start, line.find('|', start) - start)});
    }
  }
}

/// What follows the first of `keys` that the text has, if a colon or the like comes between.
std::optional<std::string> value_after(const std::string& text,
                                       std::initializer_list<std::string_view> keys) {
  constexpr const char* kMarks = ":=,;|\t";
  std::string lower = lower_case(text);
  std::ranges::replace(lower, '_', ' ');
  for (const std::string_view key : keys) {
    const std::size_t found = lower.find(key);
    if (found == std::string::npos) continue;
    std::size_t mark = lower.find_first_not_of(' ', found + key.size());
    if (mark != std::string::npos && (lower[mark] == '(' || lower[mark] == '['))  // "(hours)"
      mark = lower.find_first_not_of(")] ", lower.find_first_of(")]", mark));
    if (mark == std::string::npos || lower.find_first_of(kMarks, mark) != mark) continue;
    const std::size_t start = lower.find_first_not_of(std::string(kMarks) + ' ', mark);
    if (start != std::string::npos) return text.substr(start);
  }
  return std::nullopt;
}

/// As in "All times are in PST" and "Time shown in UTC".
std::optional<std::string> zone_of_sentence(const std::string& text) {
  std::istringstream words(text);
  bool of_times = false;
  for (std::string word; words >> word;) {
    const std::string lower = lower_case(word.substr(0, word.find(':')));
    if (is_one_of(lower, {"time", "times", "timestamps", "#time", "#times", "#timestamps"})) {
      of_times = true;
    } else if (of_times &&
               !is_one_of(lower, {"are", "is", "in", "shown", "given", "recorded", "reported"})) {
      std::string rest;
      std::getline(words, rest);
      const std::string zone = zone_named_in(word + rest);
      const bool spelt_out = lower_case(rest).find(" time") != std::string::npos;
      if (!zone.empty() &&
          (word.starts_with(zone.substr(0, 3)) || word.starts_with("GMT") || spelt_out))
        return zone;
      return std::nullopt;
    }
  }
  return std::nullopt;
}

/// The seconds in "-06:00:00", "+0530", "5.5" or, with its unit, "-300". A bare "120" or "-300" may
/// be minutes, or hours and minutes.
std::optional<double> offset_seconds(const std::string& number, std::optional<double> unit_s) {
  const std::string digits = number.substr(number.find_first_of("+-") == 0 ? 1 : 0);
  if (digits.find(':') != std::string::npos ||
      (!unit_s && digits.size() == 4 && is_digits(digits))) {
    const auto offset = zone_offset(digits == number ? "+" + number : number, "", Time());
    return offset ? std::optional(60.0 * offset->count()) : std::nullopt;
  }
  const auto count = parse_number_with_either_mark(number);
  return count ? std::optional(*count * unit_s.value_or(3600)) : std::nullopt;
}

/// Returns the whole text if it gives an offset that is not clear.
std::optional<std::string> zone_of_offset(const std::string& text) {
  constexpr double kQuarter = 900;        // s; every zone is a multiple of it
  constexpr double kLargest = 14 * 3600;  // s
  // Diver-Office keeps the zone in a setting that was meant for something else.
  if (auto value = value_after(text, {"instrument number"}); value && value->starts_with("UTC"))
    return zone_named_in(*value);
  const auto of_zone = value_after(text, {"utc offset", "gmt offset", "zone offset", "from utc"});
  auto value = of_zone ? of_zone : value_after(text, {"time offset"});
  if (!value) return std::nullopt;
  if (value->starts_with("−")) value->replace(0, std::string_view("−").size(), "-");
  const std::string number = value->substr(0, value->find_first_not_of("+-0123456789:.,"));
  if (number.empty()) {
    const std::string zone = zone_named_in(*value);
    return zone.empty() ? text : zone;
  }
  std::optional<double> unit_s;
  for (const std::string& word : words_of(std::string(text).replace(
           text.size() - std::min(text.size(), value->size()), number.size(), " "))) {
    if (!unit_s) unit_s = seconds_in(word);
  }
  const auto seconds = offset_seconds(number, unit_s);
  if (!seconds) return text;
  // A "time offset" may also be the correction of a logger's clock.
  if (!of_zone && unit_s != 3600 && number.find(':') == std::string::npos)
    return std::abs(*seconds) < kQuarter ? std::nullopt : std::optional(text);
  if (std::abs(*seconds) > kLargest || std::fmod(*seconds, kQuarter) != 0) return text;
  const long minutes = std::lround(std::abs(*seconds) / 60);
  return fmt::format("UTC{}{:02}:{:02}", *seconds < 0 ? '-' : '+', minutes / 60, minutes % 60);
}

std::optional<std::string> zone_setting(const std::string& text) {
  return value_after(
      text, {"time zone", "timezone", "zeitzone", "tijdzone", "fuseau horaire", "zona horaria",
             "fuso horário", "zeitbezug", "zeitbasis", "time standard"});
}

std::optional<std::string> zone_of_setting(const std::string& text) {
  auto value = zone_setting(text);
  if (!value) return std::nullopt;
  const Words words = words_of(*value);
  if (has_one_of(words, {"lst/ldt", "ldt"})) return std::nullopt;
  if (std::string zone = zone_named_in(*value); !zone.empty()) return zone;
  if (!has_one_of(words, {"local"})) return value;
  const bool all_year = has_one_of(words, {"standard"}) && !has_one_of(words, {"daylight"});
  return all_year ? std::optional<std::string>("LST") : std::nullopt;
}

}  // namespace

Preamble read_preamble(std::string_view titles, std::size_t first_line, std::size_t max_count) {
  Preamble preamble;
  std::istringstream lines{std::string(titles)};
  std::size_t number = first_line - 1;
  for (std::string line; preamble.size() < max_count && std::getline(lines, line);) {
    ++number;
    line.resize(std::min(line.size(), kMaxStatementBytes));
    if (line.find("|*|") != std::string::npos) {
      add_zrxp_fields(number, line, preamble);
      continue;
    }
    std::erase(line, '"');
    line.erase(line.find_last_not_of(",;|\t ") + 1);
    if (!line.empty()) preamble.push_back({number, std::string(trim(line))});
  }
  return preamble;
}

std::optional<StatedZone> zone_in(const Preamble& preamble) {
  std::optional<StatedZone> unclear;
  // A bare "time zone" comes last, because it may be that of the place and not of the times.
  for (const auto zone_of : {zone_of_sentence, zone_of_offset, zone_of_setting}) {
    for (const auto& [line, text] : preamble) {
      const auto zone = zone_of(text);
      if (!zone) continue;
      const StatedZone stated{line, *zone, is_windows_zone(zone_setting(text).value_or(""))};
      if (*zone != text) return stated;
      if (!unclear) unclear = stated;
    }
  }
  return unclear;
}

std::vector<std::string> channel_headings(const Preamble& preamble) {
  struct Channel {
    std::string name;
    std::string unit;
  };
  std::map<std::string, Channel> channels;  // a later section on the same channel corrects it
  Channel* channel = nullptr;
  for (const auto& [line, text] : preamble) {
    if (text.starts_with('[')) {
      const Words words = words_of(text);
      channel = words.size() > 1 && words[0] == "channel" ? &channels[words[1]] : nullptr;
    }
    if (channel == nullptr) continue;
    if (const auto name = value_after(text, {"identification"})) channel->name = *name;
    if (const auto unit = value_after(text, {"unit"})) channel->unit = *unit;
    if (const auto range = value_after(text, {"range", "reference"});
        range && channel->unit.empty())
      channel->unit = trim(range->substr(range->find(' ') + 1));
  }
  std::vector<std::string> headings;
  headings.reserve(channels.size());
  for (const auto& [number, found] : channels)
    headings.push_back(found.unit.empty() ? found.name : found.name + " (" + found.unit + ")");
  return headings;
}

}  // namespace tocsin

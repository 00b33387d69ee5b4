#include "io/files/records/headings.hpp"

#include <algorithm>
#include <array>

#include "io/base/text/strings.hpp"
#include "io/base/text/table.hpp"
#include "io/base/text/units.hpp"

namespace tocsin {

Words words_of(std::string_view text) {
  constexpr std::size_t kMaxWords = 200;
  Words words(1);
  std::string lower = lower_case(text);
  for (const std::string_view bracket : {"（", "）"}) {
    for (std::size_t i = 0; (i = lower.find(bracket, i)) != std::string::npos;)
      lower.replace(i, bracket.size(), bracket.size(), ' ');
  }
  for (const char c : lower) {
    if (std::string_view(" _,;:=#\"'|()[]\t\n").find(c) == std::string_view::npos) {
      words.back() += c;
    } else if (!words.back().empty()) {
      if (words.size() == kMaxWords) break;
      words.emplace_back();
    }
  }
  for (std::string& word : words) {  // a full stop, but not that of "m.a.s.l."
    if (word.size() > 1 && word.find('.') == word.size() - 1) word.pop_back();
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

bool has_one_of(const Words& words, std::initializer_list<std::string_view> wanted) {
  return std::ranges::find_first_of(words, wanted) != words.end();
}

std::string name_in(std::string_view heading) {
  if (heading.starts_with('#')) heading.remove_prefix(1);
  return lower_case(trim(heading.substr(0, heading.size() - heading_remark(heading).size())));
}

std::string normalised_name(std::string_view name) {
  std::string plain = lower_case(trim(name.substr(name.starts_with('\'') ? 1 : 0)));
  std::ranges::replace_if(
      plain, [](char c) { return c == ' ' || c == '_'; }, '-');
  return plain;
}

int clock_heading_rank(std::string_view heading) {
  constexpr std::array kNames{"time",      "timestamp", "datetime",    "date time",     "date_time",
                              "date-time", "date/time", "date / time", "date and time", "date"};
  return static_cast<int>(kNames.end() - std::ranges::find(kNames, name_in(heading)));
}

bool is_time_heading(std::string_view heading) {
  const std::string name = name_in(heading);
  if (clock_heading_rank(heading) > 0 ||
      is_one_of(name, {"t", "elapsed", "elapsed time", "elapsed_time"}))
    return true;
  // On their own, "h" and "d" are more often a head and a depth.
  return name.size() > 1 && time_unit_in(name).value_or(0) > 0;
}

std::optional<double> time_unit_in(std::string_view text) {
  const std::string lower = lower_case(text);
  if (lower.find("h:mm") != std::string::npos) return 0;
  double unit_s = 0;
  for (std::string word : words_of(lower)) {
    if (is_one_of(word, {"since", "from", "after"})) break;
    if (word.starts_with("t/") || word.starts_with("time/")) word.erase(0, word.find('/') + 1);
    if (const auto seconds = seconds_in(word); seconds && unit_s == 0) {
      unit_s = *seconds;
    } else if (!is_one_of(word, {"time", "t", "elapsed", "simulation", "model", "in", "/", "unit",
                                 "units", "zeit", "temps", "tiempo", "tempo", "tijd"})) {
      return std::nullopt;
    }
  }
  return unit_s;
}

bool is_annotation(std::string_view heading) {
  const Words words = words_of(name_in(heading));
  return words.empty() || is_series_heading(heading) || speaks_of_unit({words.back()}) ||
         has_one_of(words, {"quality", "approval", "interpolation"}) ||
         is_one_of(words.back(),
                   {"ordinate",  "index",      "row",     "record",       "no",       "id",
                    "cd",        "flag",       "flags",   "code",         "qcode",    "grade",
                    "qualifier", "qualifiers", "status",  "completeness", "duration", "note",
                    "notes",     "remark",     "remarks", "comment",      "comments"});
}

bool is_series_heading(std::string_view heading) {
  Words words = words_of(name_in(heading));
  std::erase_if(words, [](const std::string& word) {
    return is_one_of(word, {"id", "name", "no", "number", "code", "type", "reference"});
  });
  return !words.empty() && std::ranges::all_of(words, [](const std::string& word) {
    return is_one_of(
        word, {"measure",    "measurement", "parameter", "variable",   "metric",    "series",
               "timeseries", "ts",          "sensor",    "device",     "channel",   "tag",
               "topic",      "field",       "station",   "site",       "location",  "monitoring",
               "entity",     "item",        "point",     "datastream", "tagid",     "tagname",
               "sensorid",   "deviceid",    "stationid", "kanal",      "messstelle"});
  });
}

bool speaks_of_unit(const Words& words) {
  return has_one_of(words, {"unit", "units", "unitname", "unitsymbol", "uom", "einheit", "eenheid",
                            "unité", "unidad", "unidade", "engunit", "engunits"});
}

std::string quoted_list(const std::vector<std::string>& headings) {
  constexpr std::size_t kMaxListed = 10;
  std::string text;
  for (std::size_t i = 0; i < std::min(headings.size(), kMaxListed); ++i)
    text += (i == 0 ? "" : ", ") + in_quotes(headings[i]);
  if (headings.size() > kMaxListed)
    text += " and " + std::to_string(headings.size() - kMaxListed) + " more";
  return text;
}

}  // namespace tocsin

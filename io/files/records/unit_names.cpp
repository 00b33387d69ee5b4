#include "io/files/records/unit_names.hpp"

#include <algorithm>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/text/units.hpp"
#include "io/files/records/headings.hpp"

namespace tocsin {
namespace {

std::optional<NamedUnit> as_level_unit(std::string word) {
  // Metres above a datum, as in "mAOD" and "m+NAP"
  if (word.starts_with("m+") ||
      is_one_of(word, {"masl", "m.a.s.l.", "mamsl", "maod", "masd", "mahd", "mod", "mnap", "mngf"}))
    word = "m";
  const LevelUnit* unit = unit_named_in(word);
  if (unit == nullptr) return std::nullopt;
  return NamedUnit{unit->pressure ? NamedUnit::Kind::pressure : NamedUnit::Kind::length,
                   unit->metres, unit->name};
}

std::optional<NamedUnit> as_discharge_unit(const std::string& word) {
  const std::optional<double> scale = discharge_in(word);
  if (!scale) return std::nullopt;
  return NamedUnit{NamedUnit::Kind::discharge, *scale,
                   *scale == discharge_in("cfs") ? "cfs"
                   : *scale == 1                 ? "m3/s"
                                                 : word};
}

/// True of "ft per second" and "cm_s", but not of "feet per gauge", "ft, day" or the minimum "ft
/// min".
bool is_rate(std::string_view text, const Words& words, std::size_t unit) {
  const auto is_period = [&](std::size_t i) {
    return i < words.size() && (seconds_in(words[i]) || is_one_of(words[i], {"week", "year"}));
  };
  if (unit + 1 == words.size()) return false;
  const std::string& next = words[unit + 1];
  if (is_one_of(next, {"per", "/"})) return is_period(unit + 2) || is_period(unit + 3);
  std::string lower = lower_case(text);
  std::ranges::replace(lower, '_', ' ');
  return is_period(unit + 1) && next != "min" &&
         lower.find(words[unit] + " " + next) != std::string::npos;
}

std::optional<NamedUnit> unit_starting_at(std::string_view text, const Words& words,
                                          std::size_t first) {
  constexpr std::size_t kMaxWords = 4;  // "cubic feet per second"
  std::string phrase;
  for (std::size_t i = first; i < std::min(words.size(), first + kMaxWords); ++i) {
    phrase += words[i];
    if (phrase == "cms" && i > first) break;  // "cm_s" is a speed
    if (auto unit = as_discharge_unit(phrase)) return unit;
  }
  const std::string& word = words[first];
  if (word == "in" && words.size() > 1) return std::nullopt;  // "in feet"
  if (auto unit = as_level_unit(word)) return is_rate(text, words, first) ? NamedUnit{} : unit;
  const std::size_t slash = word.rfind('/');
  if ((slash != std::string::npos && seconds_in(word.substr(slash + 1))) ||
      (is_volume_unit(word) && !is_one_of(word, {"l", "cf", "cum"})) ||  // these are also labels
      word == "kg")
    return NamedUnit{};
  // A unit may be joined to the name: "Flow-cfs", "Stage/ft", "FlowCFS". Further on, such a word
  // is a label.
  if (first >= kMaxWords) return std::nullopt;
  const std::string end = word.substr(word.find_last_of("-./") + 1);
  if (auto unit = as_level_unit(end); unit && end != "in") return unit;
  for (const char* name : {"kcfs", "cfs"}) {
    if (end.ends_with(name)) return as_discharge_unit(name);
  }
  return as_discharge_unit(end);
}

}  // namespace

std::optional<NamedUnit> unit_in(std::string_view text) {
  const Words words = words_of(text);
  const bool multiplied = has_one_of(
      words, {"1000", "x1000", "1000s", "10^3", "10³", "thousand", "thousands", "million"});
  std::optional<NamedUnit> found;
  for (std::size_t i = 0; i < words.size(); ++i) {
    auto unit = unit_starting_at(text, words, i);
    if (!unit) continue;
    if (multiplied) return NamedUnit{};
    if (unit->kind == NamedUnit::Kind::discharge) return unit;
    if (!found) found = unit;
  }
  return found;
}

bool is_unit(std::string_view text) {
  const Words words = words_of(text);
  return words.size() == 1 && (as_level_unit(words[0]) || discharge_in(words[0]));
}

std::optional<ValueCell> split_value(std::string_view cell) {
  if (parse_number_with_either_mark(cell)) return ValueCell{cell, ""};
  const std::size_t end = std::min(cell.find_first_not_of("+-0123456789., "), cell.size());
  const ValueCell parts{trim(cell.substr(0, end)), trim(cell.substr(end))};
  if (parse_number_with_either_mark(parts.number) && is_unit(parts.unit)) return parts;
  return std::nullopt;
}

}  // namespace tocsin

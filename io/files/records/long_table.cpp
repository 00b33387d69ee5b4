#include "io/files/records/long_table.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/files/records/headings.hpp"

namespace tocsin {
namespace {

using Keys = std::set<std::string>;

/// The Environment Agency names a series by a long address, of which the last part is enough.
std::string key_in(std::string_view cell) {
  constexpr std::size_t kLongest = 200;
  if (cell.starts_with("http")) cell.remove_prefix(cell.rfind('/') + 1);
  return std::string(cell.substr(0, kLongest));
}

std::string some_of(const Keys& keys) {
  constexpr std::size_t kMaxListed = 6;
  std::string text;
  std::size_t count = 0;
  for (const std::string& key : keys) {
    if (++count > kMaxListed) return text + " and more";
    text += (text.empty() ? "" : ", ") + toml_text(key);
  }
  return text;
}

bool is_measured(std::string_view cell) {
  return !is_digits(cell) && parse_number_with_either_mark(cell);
}

/// The texts in a column, if one comes back after another, or two share a time. A logger that was
/// replaced has a new number, but it is the same series.
std::optional<Keys> mixed_keys(const TimeTable& table, std::size_t key_column,
                               const std::vector<Observation>& in_order) {
  constexpr std::size_t kEnoughKeys = 20;
  Keys keys;
  std::string last;
  bool mixed = false;
  for (std::size_t i = 0; i < in_order.size() && !(mixed && keys.size() > kEnoughKeys); ++i) {
    const std::string key = key_in(table.row_at(*in_order[i].row).cell(key_column));
    if (is_measured(key)) return std::nullopt;
    if (key.empty() || key == last) continue;
    const bool known = !keys.insert(key).second;
    mixed = mixed || known || (!last.empty() && in_order[i].time == in_order[i - 1].time);
    last = key;
  }
  return mixed ? std::optional(keys) : std::nullopt;
}

/// Whether a column of names changes at most rows, and the value jumps with it. That shows two
/// series that never share a time, under a heading that does not give them away.
bool alternates(const TimeTable& table, std::size_t column,
                const std::vector<Observation>& in_order) {
  constexpr std::size_t kRowsTested = 100;
  constexpr double kJumpRatio = 10;
  const std::size_t count = std::min(in_order.size(), kRowsTested);
  std::map<std::string, double> last_value;
  std::string last_key;
  std::size_t changes = 0;
  double between = 0;
  double within = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const std::string key(table.row_at(*in_order[i].row).cell(column));
    const double value = in_order[i].value;
    if (key.empty() || is_measured(key)) return false;
    if (i > 0 && key != last_key) {
      ++changes;
      between += std::abs(value - in_order[i - 1].value);
    }
    within +=
        std::abs(value - std::exchange(last_value.try_emplace(key, value).first->second, value));
    last_key = key;
  }
  // A whole number may be a raw signal that flickers with the value, but not at every row.
  const bool often =
      is_digits(last_key) ? count > 4 && 10 * (changes + 1) >= 9 * count : 2 * changes >= count;
  return often && 2 * last_value.size() <= count && between > kJumpRatio * within;
}

}  // namespace

std::string series_text(const SeriesKey& series) {
  constexpr const char* kBare = "abcdefghijklmnopqrstuvwxyz0123456789_-";
  std::string text;
  for (const auto& [heading, key] : series) {
    const bool bare =
        !heading.empty() && lower_case(heading).find_first_not_of(kBare) == std::string::npos;
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", bare ? heading : toml_text(heading),
                        toml_text(key));
  }
  return "series = { " + text + " }";
}

std::optional<std::string> require_one_series(const TimeTable& table, std::size_t column,
                                              const SeriesKey& series,
                                              std::vector<Observation> observations,
                                              const std::string& owner) {
  constexpr std::size_t kMaxKeysTried = 8;
  constexpr std::size_t kMaxColumnsTested = 20;
  std::ranges::stable_sort(observations, {}, &Observation::time);
  std::size_t clashes = 0;
  std::pair<TableRow, TableRow> first_clash;
  for (std::size_t i = 1; i < observations.size(); ++i) {
    const Observation& before = observations[i - 1];
    if (observations[i].time == before.time && observations[i].value != before.value &&
        ++clashes == 1)
      first_clash = {table.row_at(*before.row), table.row_at(*observations[i].row)};
  }
  const bool many_clashes = clashes > 0 && 4 * clashes >= observations.size();

  // A heading that names a series is the best key. Failing that, it is the text in which two rows
  // of the same time differ, and then a whole number that is not a count of the rows.
  const std::vector<std::string>& header = table.header();
  std::multimap<int, std::size_t> candidates;
  for (std::size_t i = 0; i < header.size(); ++i) {
    if (i == column || table.times().includes(i) || header[i].empty() || table.is_wanted(i))
      continue;
    const std::string_view cell = first_clash.first.cell(i);
    const bool differs = cell != first_clash.second.cell(i) && !is_no_reading(cell) &&
                         !is_no_reading(first_clash.second.cell(i));
    if (is_series_heading(header[i])) {
      candidates.emplace(0, i);
    } else if (differs && !is_digits(cell) && (many_clashes || !is_annotation(header[i]))) {
      candidates.emplace(1, i);
    } else if (differs && many_clashes &&
               !is_one_of(name_in(header[i]), {"record", "row", "index"})) {
      candidates.emplace(2, i);
    } else if (clashes == 0 && i < kMaxColumnsTested &&
               (!is_annotation(header[i]) || has_one_of(words_of(header[i]), {"id", "no"})) &&
               alternates(table, i, observations)) {
      candidates.emplace(3, i);
    }
  }
  std::size_t tried = 0;
  for (const auto& [rank, key_column] : candidates) {
    if (++tried > kMaxKeysTried) break;
    const std::optional<Keys> keys = mixed_keys(table, key_column, observations);
    // Whole numbers may also be a count or a raw signal, which has many values.
    if (!keys ||
        (is_digits(*keys->begin()) && (clashes > 0 ? 2 : 4) * keys->size() > observations.size() &&
         !(rank == 0 && clashes > 0)))
      continue;
    SeriesKey example = series;
    example[header[key_column]] = *keys->begin();
    refuse_file(
        table.file(),
        fmt::format("column {} holds two series or more, which column {} tells apart as {}; "
                    "give {} one of them in the site file, as in {}",
                    in_quotes(header[column]), in_quotes(header[key_column]), some_of(*keys), owner,
                    series_text(example)));
  }
  if (clashes == 0) return std::nullopt;
  const std::string clash =
      fmt::format("column {} has two values for the same time, on lines {} and {}",
                  in_quotes(header[column]), first_clash.first.line, first_clash.second.line);
  if (many_clashes) {
    refuse_file(table.file(), clash +
                                  ", and no other column tells two series apart; keep one "
                                  "series in the file, and write its times in full");
  }
  return fmt::format("{}: {}; times that repeat so: {}", table.file().string(), clash, clashes);
}

std::string no_such_series(const TimeTable& table, const SeriesKey& series) {
  std::string text = "no row has " + series_text(series);
  for (const auto& [heading, key] : series) {
    const std::size_t column = table.column({heading}).value_or(0);
    Keys keys;
    for (const TableRow& row : table.sample()) keys.insert(key_in(row.cell(column)));
    text += fmt::format("; column {} starts with {}", in_quotes(heading), some_of(keys));
  }
  return text;
}

}  // namespace tocsin

#include "io/files/records/unit_notes.hpp"

#include <algorithm>
#include <utility>

#include "io/base/text/number.hpp"
#include "io/files/records/headings.hpp"

namespace tocsin {
namespace {

/// A unit that is more often something else, as in "the foot of the dam".
bool is_also_noun(std::string_view word) { return is_one_of(word, {"foot", "bar", "meter"}); }

bool names_readings(std::string_view word) {
  return is_one_of(word,
                   {"level", "levels", "stage", "stages", "height", "depth", "depths", "elevation",
                    "elevations", "values", "readings", "data", "flow", "flows", "discharge"});
}

/// Whether words speak of nothing but the readings, as "All water levels are given" does and
/// "Cable length" does not.
bool only_of_readings(const Words& words, const Words& column_name) {
  return std::ranges::all_of(words, [&](const std::string& word) {
    return names_readings(word) || std::ranges::count(column_name, word) > 0 ||
           is_one_of(
               word,
               {"all",    "the",   "note",   "water",    "surface",  "lake",      "reservoir",
                "river",  "gauge", "gage",   "value",    "pressure", "parameter", "measurement",
                "series", "ts",    "output", "of",       "and",      "are",       "is",
                "in",     "given", "shown",  "recorded", "reported", "measured",  "expressed"});
  });
}

/// The words from `first` on, but for a unit after a number, which is that of a setting such as
/// "Reference level = 400 cm".
std::string unit_words(const Words& words, std::size_t first) {
  const bool of_unit = speaks_of_unit(words) || words.size() == 1;
  std::string text;
  for (std::size_t i = first; i < words.size(); ++i) {
    const bool is_code = words[i].size() == 5 && is_digits(words[i]);  // of a USGS parameter
    if (parse_number_with_either_mark(words[i]) && words[i] != "1000" && !is_code) break;
    const bool is_noun = is_also_noun(words[i]) && !of_unit;
    if (!is_noun && !speaks_of_unit({words[i]})) text += (text.empty() ? "" : " ") + words[i];
  }
  return text;
}

/// What a line says after the name, if it starts with that.
std::optional<std::string> said_of(const Words& name, const Words& words) {
  if (name.empty() || std::ranges::mismatch(name, words).in1 != name.end()) return std::nullopt;
  return unit_words(words, name.size());
}

void add_claim(const Statement& statement, bool is_clear, UnitClaims& claims) {
  std::optional<Statement>& first = is_clear ? claims.clear : claims.loose;
  if (!first) first = statement;
}

/// Lines that start with the column's name, or are such as "Value units: ft".
UnitClaims units_in_settings(const Preamble& lines, const TimeTable& table, std::size_t column,
                             const UnitTest& fits) {
  std::vector<Words> names;
  for (std::size_t i = 0; i < std::min(table.header().size(), TimeColumns::kMaxColumnsSearched);
       ++i)
    names.push_back(table.times().includes(i) ? Words() : words_of(name_in(table.header()[i])));
  const Words own = words_of(name_in(table.header()[column]));

  UnitClaims claims;
  const Words* subject = nullptr;  // Solinst writes a column's name, and its unit under that
  bool unit_follows = false;
  for (const auto& [line, text] : lines) {
    const Words words = words_of(text);
    if (const auto name = std::ranges::find(names, words); name != names.end() && !words.empty()) {
      subject = &*name;
      continue;
    }
    const bool of_unit = std::exchange(unit_follows, words.size() == 1 && speaks_of_unit(words)) ||
                         speaks_of_unit(words);
    if (const auto said = said_of(own, words); said && unit_in(*said))
      return {Statement{line, *said}};
    if (!of_unit) continue;
    const auto key =
        std::ranges::find_if(words, [](const std::string& word) { return speaks_of_unit({word}); });
    const std::string said = unit_words(words, key == words.end() ? 0 : key - words.begin());
    const std::optional<NamedUnit> unit = unit_in(said);
    if (!unit) continue;
    if (subject != nullptr && *subject == own) return {Statement{line, said}};
    const bool of_other =
        subject != nullptr ||
        std::ranges::any_of(names,
                            [&](const Words& name) { return said_of(name, words).has_value(); }) ||
        has_one_of({words.begin(), key},
                   {"altitude", "coordinate", "coordinates", "map", "xy", "location", "datum",
                    "rain", "rainfall", "precipitation"});
    if (of_other || !fits(*unit)) continue;
    add_claim({line, said}, key == words.end() || only_of_readings({words.begin(), key}, own),
              claims);
  }
  return claims;
}

/// Titles such as "All levels are in feet" and "Stage (ft)". Over a column whose name says nothing,
/// they may also be such as "Parameter: Stage (ft)". One with a number, as in "Elevation in ft:
/// 300", is a setting.
UnitClaims units_in_sentences(const Preamble& lines, const std::string& heading,
                              const UnitTest& fits) {
  const bool nameless = is_one_of(name_in(heading), {"value", "result", "reading", "data"});
  UnitClaims claims;
  for (const auto& [line, text] : lines) {
    const Words words = words_of(text);
    const auto subject = std::ranges::find_if(words, names_readings);
    if (std::any_of(subject, words.end(),
                    [](const std::string& word) { return parse_number(word); }))
      continue;
    const auto unit = std::find_if(subject, words.end(), [](const std::string& word) {
      return word == "cubic" || is_plain_unit(word);
    });
    std::string said;
    for (auto word = unit; word != words.end(); ++word) said += *word + " ";
    if (fits(unit_in(said).value_or(NamedUnit{})))
      add_claim(
          {line, said},
          only_of_readings({nameless ? subject : words.begin(), unit}, words_of(name_in(heading))),
          claims);
  }
  return claims;
}

}  // namespace

bool is_plain_unit(std::string_view word) {
  return is_unit(word) && word != "in" && !is_also_noun(word);
}

UnitClaims units_in_lines(const Preamble& lines, const TimeTable& table, std::size_t column,
                          const UnitTest& fits) {
  UnitClaims claims = units_in_settings(lines, table, column, fits);
  const UnitClaims sentences = units_in_sentences(lines, table.header()[column], fits);
  if (!claims.clear) claims.clear = sentences.clear;
  if (!claims.loose) claims.loose = sentences.loose;
  return claims;
}

std::optional<Statement> unit_in_preamble(const TimeTable& table, std::size_t column,
                                          const UnitTest& fits) {
  return units_in_settings(table.preamble(), table, column, fits).clear;
}

std::vector<Statement> units_in_notes(const TimeTable& table, std::size_t column,
                                      const UnitTest& fits) {
  // A repeat of what is above the table has been weighed already.
  const auto above = units_in_lines(table.preamble(), table, column, fits).clear;
  std::vector<Statement> statements;
  for (const Preamble& notes : table.notes()) {
    const auto noted = units_in_lines(notes, table, column, fits).clear;
    if (noted && fits(unit_in(noted->text).value_or(NamedUnit{})) &&
        !(above && above->text == noted->text))
      statements.push_back(*noted);
  }
  return statements;
}

std::optional<Statement> unit_in_titles(const TimeTable& table, std::size_t column,
                                        const UnitTest& fits) {
  return units_in_sentences(table.preamble(), table.header()[column], fits).clear;
}

}  // namespace tocsin

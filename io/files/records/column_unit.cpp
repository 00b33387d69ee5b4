#include "io/files/records/column_unit.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/files/records/headings.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMaxColumnsApart = 20;

bool holds_units(const TimeTable& table, std::size_t column) {
  const Words words = words_of(name_in(table.header()[column]));
  const auto has_number = [&](const TableRow& row) {
    return parse_number_with_either_mark(row.cell(column)).has_value();
  };
  if (speaks_of_unit(words)) return std::ranges::none_of(table.sample(), has_number);
  if (has_one_of(words, {"parameter", "variable", "measure", "series"})) {  // "Stage (ft)"
    return std::ranges::any_of(table.sample(), [&](const TableRow& row) {
      return unit_in(heading_remark(row.cell(column))).has_value();
    });
  }
  // Under another heading, a single letter may be a flag.
  const auto has_unit = [&](const TableRow& row) {
    return row.cell(column).size() > 1 && is_unit(row.cell(column));
  };
  return !table.sample().empty() && std::ranges::all_of(table.sample(), has_unit);
}

bool holds_other_values(const TimeTable& table, std::size_t column) {
  return !table.times().includes(column) && !is_annotation(table.header()[column]) &&
         std::ranges::any_of(table.sample(), [&](const TableRow& row) {
           return parse_number_with_either_mark(row.cell(column)).has_value();
         });
}

/// Whether a column's values cannot be in a unit of level or discharge.
bool is_housekeeping(std::string_view heading) {
  return has_one_of(words_of(heading), {"battery", "batt", "battv", "voltage", "temperature",
                                        "temp", "signal", "rssi", "snr", "humidity"});
}

/// A unit that is more often something else, as in "the foot of the dam".
bool is_also_noun(std::string_view word) { return is_one_of(word, {"foot", "bar", "meter"}); }

bool is_plain_unit(std::string_view word) {
  return is_unit(word) && word != "in" && !is_also_noun(word);
}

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

/// The first line that gives a column a unit, and the first that may speak of something else.
struct Claims {
  std::optional<Statement> clear;
  std::optional<Statement> loose;

  void add(const Statement& statement, bool is_clear) {
    std::optional<Statement>& first = is_clear ? clear : loose;
    if (!first) first = statement;
  }
};

/// Lines that start with the column's name, or are such as "Value units: ft".
Claims units_in_settings(const Preamble& lines, const TimeTable& table, std::size_t column,
                         const UnitTest& fits) {
  std::vector<Words> names;
  for (std::size_t i = 0; i < std::min(table.header().size(), TimeColumns::kMaxColumnsSearched);
       ++i)
    names.push_back(table.times().includes(i) ? Words() : words_of(name_in(table.header()[i])));
  const Words own = words_of(name_in(table.header()[column]));

  Claims claims;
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
    claims.add({line, said}, key == words.end() || only_of_readings({words.begin(), key}, own));
  }
  return claims;
}

/// Titles such as "All levels are in feet". Over a column whose name says nothing, they may also be
/// such as "Parameter: Stage (ft)". One with a number, as in "Elevation in ft: 300", is a setting.
Claims units_in_sentences(const Preamble& lines, const std::string& heading, const UnitTest& fits) {
  const bool nameless = is_one_of(name_in(heading), {"value", "result", "reading", "data"});
  Claims claims;
  for (const auto& [line, text] : lines) {
    const Words words = words_of(text);
    const auto subject = std::ranges::find_if(words, names_readings);
    if (std::any_of(subject, words.end(),
                    [](const std::string& word) { return parse_number(word); }))
      continue;
    const auto unit = std::find_if(
        nameless ? subject : std::find(subject, words.end(), "in"), words.end(),
        [](const std::string& word) { return word == "cubic" || is_plain_unit(word); });
    std::string said;
    for (auto word = unit; word != words.end(); ++word) said += *word + " ";
    if (fits(unit_in(said).value_or(NamedUnit{})))
      claims.add({line, said}, only_of_readings({nameless ? subject : words.begin(), unit},
                                                words_of(name_in(heading))));
  }
  return claims;
}

Claims units_in_lines(const Preamble& lines, const TimeTable& table, std::size_t column,
                      const UnitTest& fits) {
  Claims claims = units_in_settings(lines, table, column, fits);
  const Claims sentences = units_in_sentences(lines, table.header()[column], fits);
  if (!claims.clear) claims.clear = sentences.clear;
  if (!claims.loose) claims.loose = sentences.loose;
  return claims;
}

/// "ft" of "level_ft". The sensor's own id is only a name.
std::string unit_in_name(const Sensor& sensor, const std::string& heading) {
  const Words words = words_of(name_in(heading));
  const bool has_unit = words.size() > 1 && is_plain_unit(words.back()) &&
                        normalised_name(name_in(heading)) != normalised_name(sensor.id);
  return has_unit ? words.back() : "";
}

/// Warns of the first line that may give a column another unit than `own`.
void warn_of_loose_units(const Sensor& sensor, const TimeTable& table, std::size_t column,
                         const UnitColumn& units, const NamedUnit& own, const UnitTest& fits,
                         std::vector<std::string>& warnings) {
  const auto differs = [&](const Statement& statement) {
    const NamedUnit unit = unit_in(statement.text).value_or(NamedUnit{});
    return fits(unit) && unit != own;
  };
  const auto warn = [&](const Statement& quoted) {
    warnings.push_back(
        fmt::format("{}, line {}: {} may give the unit of sensor {}, which is read in {}; if it "
                    "does, correct the sensor's unit",
                    table.file().string(), quoted.line, in_quotes(quoted.text),
                    in_quotes(sensor.id), own.name));
  };
  const auto warns_of = [&](const Preamble& lines) {
    const auto loose = units_in_lines(lines, table, column, fits).loose;
    if (!loose || !differs(*loose)) return false;
    warn(*std::ranges::find(lines, loose->line, &Statement::line));
    return true;
  };
  if (warns_of(table.preamble()) || std::ranges::any_of(table.notes(), warns_of)) return;
  if (const auto& shared = units.shared(); shared && differs(*shared)) warn(*shared);
}

}  // namespace

UnitColumn::UnitColumn(const TimeTable& table, std::size_t value_column)
    : value_column_(value_column) {
  // It belongs to the nearest values that could have its unit, and to those on its left if there
  // are any.
  const std::size_t end = std::min(table.header().size(), value_column + kMaxColumnsApart);
  bool nearest = true;
  bool has_rival = false;
  for (std::size_t i = value_column + 1; i < end; ++i) {
    if (holds_other_values(table, i)) {
      nearest = false;
      has_rival = has_rival || !is_housekeeping(table.header()[i]);
    } else if (holds_units(table, i)) {
      const auto& sample = table.sample();
      const auto row =
          std::ranges::find_if(sample, [&](const TableRow& one) { return is_unit(one.cell(i)); });
      if (nearest || (row != sample.end() && !has_rival)) {
        column_ = i;
        return;
      }
      if (row != sample.end()) shared_ = Statement{row->line, std::string(row->cell(i))};
      break;
    }
  }
  for (std::size_t i = value_column;
       i-- > value_column - std::min(value_column, kMaxColumnsApart);) {
    if (holds_other_values(table, i)) {
      column_.reset();
      return;
    }
    if (!column_ && holds_units(table, i)) column_ = i;
  }
}

double UnitColumn::read(const TimeTable& table) {
  const std::string_view cell = table.cell(value_column_);
  const ValueCell parts = split_value(cell).value_or(ValueCell{cell, ""});
  note(table.line(), parts.unit);
  if (column_) note(table.line(), table.cell(*column_));
  return table.number(value_column_, parts.number).value_or(0);
}

void UnitColumn::note(std::size_t line, std::string_view text) {
  constexpr std::size_t kMaxUnits = 20;
  if (!is_no_reading(text) && statements_.size() < kMaxUnits &&
      std::ranges::count(statements_, text, &Statement::text) == 0)
    statements_.push_back({line, std::string(text)});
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

std::string check_unit(const Sensor& sensor, const TimeTable& table, std::size_t column,
                       const UnitColumn& units, std::vector<std::string>& warnings) {
  const bool meter = reads_discharge(sensor.kind);
  const std::string own_name = !sensor.unit.empty() ? sensor.unit : meter ? "m3/s" : "m";
  const std::optional<NamedUnit> own = unit_in(own_name);
  const auto fits = [&](const NamedUnit& unit) {
    using enum NamedUnit::Kind;
    return meter                   ? unit.kind == discharge
           : unit.kind == pressure ? sensor.kind != SensorKind::tripwire
                                   : unit.kind == length && reads_level(sensor.kind);
  };
  const auto names_no_unit = [](const Statement& statement) {
    return unit_in(statement.text).value_or(NamedUnit{}).kind == NamedUnit::Kind::other;
  };

  const std::string& heading = table.header()[column];
  std::vector<Statement> statements = units.statements();
  statements.push_back({table.header_line(), std::string(heading_remark(heading))});
  for (const TableRow& row : table.unit_rows())
    statements.push_back({row.line, std::string(row.cell(column))});
  std::erase_if(statements, names_no_unit);
  if (statements.empty()) {  // the nearer to the values, the surer
    const Statement none;
    statements = {unit_in_preamble(table, column, fits).value_or(none),
                  {table.header_line(), usgs_unit(heading)},
                  {table.header_line(), unit_in_name(sensor, heading)},
                  units_in_sentences(table.preamble(), heading, fits).clear.value_or(none)};
    std::erase_if(statements, names_no_unit);
    statements.resize(std::min<std::size_t>(statements.size(), 1));
  }
  for (const Statement& noted : units_in_notes(table, column, fits)) statements.push_back(noted);

  if (statements.empty() && own)
    warn_of_loose_units(sensor, table, column, units, *own, fits, warnings);
  if (statements.empty())
    return own ? own_name + ", as the site file says" : "the unit that the sensor's scale converts";
  NamedUnit stated;
  for (const auto& [line, text] : statements) {
    stated = unit_in(text).value_or(NamedUnit{});
    if (stated != unit_in(statements[0].text)) {
      refuse_line(table.file(), line,
                  fmt::format("the column of sensor {} is in {} here, but line {} gives another "
                              "unit; keep to one unit in a file",
                              in_quotes(sensor.id), stated.name, statements[0].line));
    }
    if (!own || stated == own) continue;
    const bool is_convertible = meter == (stated.kind == NamedUnit::Kind::discharge);
    refuse_line(
        table.file(), line,
        fmt::format(
            "the column of sensor {} is in {}, but the sensor reads {}; {} in the site file",
            in_quotes(sensor.id), stated.name, own_name,
            is_convertible ? fmt::format("give it unit = \"{}\", or its scale,", stated.name)
                           : "check its kind, column and series"));
  }
  return fmt::format("{}, from line {}", stated.name, statements.back().line);
}

std::string usgs_unit(std::string_view heading) {
  for (const std::string& word : words_of(heading)) {
    if (word == "00060" || word == "00061") return "cfs";
    if (is_one_of(word, {"00062", "00065", "62614", "62615", "63160"})) return "ft";
  }
  return "";
}

}  // namespace tocsin

#include "io/files/records/column_unit.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/files/records/headings.hpp"
#include "io/files/records/unit_notes.hpp"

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

/// "ft" of "level_ft". The sensor's own id is only a name.
std::string unit_in_name(const Sensor& sensor, const std::string& heading) {
  const Words words = words_of(name_in(heading));
  const bool has_unit = words.size() > 1 && is_plain_unit(words.back()) &&
                        normalised_name(name_in(heading)) != normalised_name(sensor.id);
  return has_unit ? words.back() : "";
}

/// What the table's own cells say of a column's unit, or else the surest line above it; and what
/// its notes say.
std::vector<Statement> stated_units(const Sensor& sensor, const TimeTable& table,
                                    std::size_t column, const UnitColumn& units,
                                    const UnitTest& fits) {
  const auto names_no_unit = [](const Statement& statement) { return !unit_in(statement.text); };
  const std::string& heading = table.header()[column];
  std::vector<Statement> statements = units.statements();
  statements.push_back({table.header_line(), std::string(heading_remark(heading))});
  for (const TableRow& row : table.unit_rows())
    statements.push_back({row.line, std::string(row.cell(column))});
  std::erase_if(statements, names_no_unit);
  if (statements.empty()) {
    const auto is_other = [](const NamedUnit& unit) { return unit.kind == NamedUnit::Kind::other; };
    const Statement none;
    statements = {unit_in_preamble(table, column, fits).value_or(none),
                  {table.header_line(), usgs_unit(heading)},
                  {table.header_line(), unit_in_name(sensor, heading)},
                  unit_in_titles(table, column, fits).value_or(none),
                  unit_in_preamble(table, column, is_other).value_or(none)};
    std::erase_if(statements, names_no_unit);
    statements.resize(std::min<std::size_t>(statements.size(), 1));
  }
  for (const Statement& noted : units_in_notes(table, column, fits)) statements.push_back(noted);
  return statements;
}

std::string advice_on_unit(const Sensor& sensor, const NamedUnit& stated) {
  if (stated.kind == NamedUnit::Kind::other)
    return "check its column, or give it a scale and no unit,";
  if (reads_discharge(sensor.kind) != (stated.kind == NamedUnit::Kind::discharge))
    return "check its kind, column and series";
  return fmt::format("give it unit = \"{}\", or its scale,", stated.name);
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

std::string check_unit(const Sensor& sensor, const TimeTable& table, std::size_t column,
                       const UnitColumn& units, std::vector<std::string>& warnings) {
  const bool meter = reads_discharge(sensor.kind);
  const std::string own_name = unit_of(sensor);
  const std::optional<NamedUnit> own = unit_in(own_name);
  const auto fits = [&](const NamedUnit& unit) {
    using enum NamedUnit::Kind;
    return meter                   ? unit.kind == discharge
           : unit.kind == pressure ? sensor.kind != SensorKind::tripwire
                                   : unit.kind == length && reads_level(sensor.kind);
  };
  const std::vector<Statement> statements = stated_units(sensor, table, column, units, fits);
  if (statements.empty() && own)
    warn_of_loose_units(sensor, table, column, units, *own, fits, warnings);
  if (statements.empty())
    return own ? own_name + ", as the site file says" : "the unit that the sensor's scale converts";
  NamedUnit stated;
  for (const auto& [line, text] : statements) {
    stated = unit_in(text).value_or(NamedUnit{});
    if (stated.name.empty()) stated.name = in_quotes(text);
    if (stated != unit_in(statements[0].text)) {
      refuse_line(table.file(), line,
                  fmt::format("the column of sensor {} is in {} here, but line {} gives another "
                              "unit; keep to one unit in a file",
                              in_quotes(sensor.id), stated.name, statements[0].line));
    }
    if (!own || stated == own) continue;
    refuse_line(
        table.file(), line,
        fmt::format(
            "the column of sensor {} is in {}, but the sensor reads {}; {} in the site file",
            in_quotes(sensor.id), stated.name, own_name, advice_on_unit(sensor, stated)));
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

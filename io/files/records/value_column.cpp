#include "io/files/records/value_column.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/files/records/column_unit.hpp"
#include "io/files/records/headings.hpp"
#include "io/files/records/unit_notes.hpp"

namespace tocsin {
namespace {

/// A depth in inches is rain.
bool is_unit_of(Quantity quantity, const NamedUnit& unit) {
  return quantity == Quantity::discharge
             ? unit.kind == NamedUnit::Kind::discharge
             : unit.kind == NamedUnit::Kind::length && unit.name != "in";
}

std::string not_a_unit(std::string_view text, Quantity quantity) {
  return fmt::format("{} names no known unit of {}", in_quotes(text),
                     quantity == Quantity::discharge ? "discharge, such as m3/s, cfs, l/s or ML/d"
                                                     : "level, such as m or ft");
}

/// Whether a heading such as "Inflow from Reach-1" may be only one of several inflows.
bool has_rival(const std::string& heading, const std::string& usual,
               const std::vector<std::string>& headings, Quantity quantity) {
  const std::string name = name_in(heading);
  if (words_of(name) == words_of(usual) || unit_in(name)) return false;
  return std::ranges::any_of(headings, [&](const std::string& other) {
    return other != heading && is_unit_of(quantity, unit_in(other).value_or(NamedUnit{})) &&
           !is_one_of(words_of(other)[0], {"inflow", "outflow", "release", "spill", "spillway"});
  });
}

FoundUnit found_on(std::size_t line, const NamedUnit& unit) {
  return {unit.scale, fmt::format("{}, from line {}", unit.name, line)};
}

/// A title such as "Units: cfs" gives the unit. Any other that names one may be about something
/// else, so it is neither used nor ignored.
FoundUnit unit_from_titles(const TimeTable& table, std::size_t column, Quantity quantity) {
  const auto fits = [&](const NamedUnit& unit) { return is_unit_of(quantity, unit); };
  std::optional<Statement> stated = unit_in_preamble(table, column, fits);
  if (!stated) stated = unit_in_preamble(table, column, [](const NamedUnit&) { return true; });
  if (stated) {
    const NamedUnit unit = unit_in(stated->text).value_or(NamedUnit{});
    if (fits(unit)) return found_on(stated->line, unit);
    refuse_line(table.file(), stated->line,
                not_a_unit(stated->text, quantity) + advice_to_give("unit"));
  }
  for (const auto& [line, text] : table.preamble()) {
    if (const auto unit = unit_in(text); unit && fits(*unit) && unit->scale != 1) {
      refuse_line(table.file(), line,
                  "this line names a unit, but the column does not" + advice_to_give("unit"));
    }
  }
  return {1, fmt::format("{}, as no unit is given", quantity == Quantity::level ? "m" : "m3/s")};
}

}  // namespace

std::string advice_to_give(std::string_view key) {
  return fmt::format("; in the site file, write {{ file = \"…\", {} = \"…\" }}", key);
}

std::size_t find_value_column(const TimeTable& table, const SeriesRequest& request) {
  const std::vector<std::string>& header = table.header();
  const TimeColumns& times = table.times();
  std::vector<std::size_t> columns;
  std::vector<std::string> headings;
  for (std::size_t i = 0; i < header.size(); ++i) {
    const bool unit_only = name_in(header[i]).empty() && unit_in(header[i]);
    const std::string_view first = table.sample().empty() ? "" : table.sample()[0].cell(i);
    const bool second_time = date_form(first) != DateForm::none && !parse_number(first);
    const bool dss_label = i == 0 && name_in(header[i]) == "type";  // over HEC-DSSVue's ordinals
    if (dss_label || times.includes(i) || is_time_heading(header[i]) || second_time ||
        (is_annotation(header[i]) && !unit_only))
      continue;
    columns.push_back(i);
    headings.push_back(header[i]);
  }
  const std::string listed = quoted_list(headings);
  const auto starting_with = [&](const std::string& start) {
    const Words wanted = words_of(start);
    std::vector<std::size_t> found = columns;
    std::erase_if(found, [&](std::size_t i) {
      return std::ranges::mismatch(wanted, words_of(header[i])).in1 != wanted.end();
    });
    return found;
  };

  std::string cause = "the table has several series: " + listed;
  if (!request.column.empty()) {
    if (const auto named = table.column({request.column}); named && !times.includes(*named))
      return *named;
    if (const auto found = starting_with(request.column); found.size() == 1) return found[0];
    cause = fmt::format("no one column of values is named {}; the table has: {}",
                        in_quotes(request.column), listed);
  } else if (columns.empty()) {
    cause = "the table has no column of values";
  } else if (columns.size() == 1) {
    return columns[0];
  } else {
    for (const std::string& usual : request.usual_headings) {
      const auto found = starting_with(usual);
      if (found.size() == 1 && !has_rival(header[found[0]], usual, headings, request.quantity))
        return found[0];
      if (!found.empty()) break;
    }
  }
  refuse_line(table.file(), table.header_line(), cause + advice_to_give("column"));
}

FoundUnit find_value_unit(const TimeTable& table, std::size_t column,
                          std::vector<Statement> statements, const SeriesRequest& request) {
  const std::filesystem::path& file = table.file();
  if (!request.unit.empty()) {
    const auto unit = unit_in(request.unit);
    if (unit && is_unit_of(request.quantity, *unit))
      return {unit->scale, unit->name + ", as the site file says"};
    refuse_file(file, "unit = " + not_a_unit(request.unit, request.quantity));
  }

  const std::string& heading = table.header()[column];
  const std::size_t line = table.header_line();
  statements.push_back({line, std::string(heading_remark(heading))});
  if (const std::string code_unit = usgs_unit(heading); !code_unit.empty()) {
    statements.push_back({line, code_unit});
  } else if (!unit_in(heading_remark(heading))) {
    // A name need not hold a unit, but a remark or a units row must. So must another USGS code.
    const bool usgs = table.column({heading + "_cd"}) && table.column({"agency_cd"});
    if (usgs || unit_in(name_in(heading))) statements.push_back({line, heading});
  }

  std::optional<NamedUnit> found;
  std::size_t found_line = 0;
  const Statement* unknown = nullptr;
  const auto refuse_unit = [&](const Statement& cell) {
    refuse_line(file, cell.line, not_a_unit(cell.text, request.quantity) + advice_to_give("unit"));
  };
  for (const Statement& statement : statements) {
    const auto unit = unit_in(statement.text);
    if (!unit) {
      if (!statement.text.empty()) unknown = &statement;
      continue;
    }
    if (!is_unit_of(request.quantity, *unit)) refuse_unit(statement);
    if (found && found != unit) {
      refuse_line(file, statement.line,
                  "the table gives two units for " + in_quotes(heading) + advice_to_give("unit"));
    }
    found = unit;
    found_line = statement.line;
  }
  if (found) return found_on(found_line, *found);
  if (unknown != nullptr) refuse_unit(*unknown);
  return unit_from_titles(table, column, request.quantity);
}

}  // namespace tocsin

#pragma once

// Finds what the lines round a table say of a column's unit.

#include <functional>
#include <optional>
#include <vector>

#include "io/files/records/time_table.hpp"
#include "io/files/records/unit_names.hpp"

namespace tocsin {

using UnitTest = std::function<bool(const NamedUnit&)>;

/// The first line that gives a column a unit, and the first that may speak of something else.
struct UnitClaims {
  std::optional<Statement> clear;
  std::optional<Statement> loose;
};

UnitClaims units_in_lines(const Preamble& lines, const TimeTable& table, std::size_t column,
                          const UnitTest& fits);

/// The words above the table that clearly give a column's unit. Those that name the column come
/// first. A line such as "Units: ft" that names no column counts only if its unit `fits`.
std::optional<Statement> unit_in_preamble(const TimeTable& table, std::size_t column,
                                          const UnitTest& fits);

/// The same from a sentence such as "All levels are in feet", which is less sure.
std::optional<Statement> unit_in_titles(const TimeTable& table, std::size_t column,
                                        const UnitTest& fits);

/// The units that the comments, remarks and footer under the header clearly give a column.
std::vector<Statement> units_in_notes(const TimeTable& table, std::size_t column,
                                      const UnitTest& fits);

/// Whether a word is a unit, and is not more often something else, as "in" and "foot" are.
bool is_plain_unit(std::string_view word);

}  // namespace tocsin

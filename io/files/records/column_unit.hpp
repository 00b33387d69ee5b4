#pragma once

// Finds where a file states the unit of a column, and checks it against the sensor's.

#include <functional>
#include <optional>
#include <vector>

#include "engine/forecast/valley.hpp"
#include "io/files/records/time_table.hpp"
#include "io/files/records/unit_names.hpp"

namespace tocsin {

/// Collects the units that stand in a column of values, or in a column of units beside it.
class UnitColumn {
 public:
  UnitColumn(const TimeTable& table, std::size_t value_column);

  /// Returns the current row's value, and notes its unit. Throws InputError if it is no number.
  double read(const TimeTable& table);
  /// Each different text, with the line on which it first stands.
  [[nodiscard]] const std::vector<Statement>& statements() const { return statements_; }
  /// The first cell of a column of units that may be only that of other values, which are nearer.
  [[nodiscard]] const std::optional<Statement>& shared() const { return shared_; }

 private:
  void note(std::size_t line, std::string_view text);

  std::size_t value_column_;
  std::optional<std::size_t> column_;
  std::optional<Statement> shared_;
  std::vector<Statement> statements_;
};

using UnitTest = std::function<bool(const NamedUnit&)>;

/// The words above the table that clearly give a column's unit. Those that name the column come
/// first. A line such as "Units: ft" that names no column counts only if its unit `fits`.
std::optional<Statement> unit_in_preamble(const TimeTable& table, std::size_t column,
                                          const UnitTest& fits);

/// The units that the comments, remarks and footer under the header clearly give a column.
std::vector<Statement> units_in_notes(const TimeTable& table, std::size_t column,
                                      const UnitTest& fits);

/// Returns the column's unit and how it is known, in words. Throws InputError if the file gives it
/// a unit that the sensor is not set up for, and adds to `warnings` if it only may do.
std::string check_unit(const Sensor& sensor, const TimeTable& table, std::size_t column,
                       const UnitColumn& units, std::vector<std::string>& warnings);

/// The unit that a US Geological Survey parameter code implies, as in "15549_00060_00003"; it may
/// be empty.
std::string usgs_unit(std::string_view heading);

}  // namespace tocsin

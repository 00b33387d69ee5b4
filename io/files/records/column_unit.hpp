#pragma once

// Finds the unit of a column in the table's own cells, and checks it against the sensor's.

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

/// Returns the column's unit and how it is known, in words. Throws InputError if the file gives it
/// a unit that the sensor is not set up for, and adds to `warnings` if it only may do.
std::string check_unit(const Sensor& sensor, const TimeTable& table, std::size_t column,
                       const UnitColumn& units, std::vector<std::string>& warnings);

/// The unit that a US Geological Survey parameter code implies, as in "15549_00060_00003"; it may
/// be empty.
std::string usgs_unit(std::string_view heading);

}  // namespace tocsin

#include "io/records/record.hpp"

#include <algorithm>
#include <array>

#include "engine/core/error.hpp"
#include "io/records/dates.hpp"
#include "io/text/strings.hpp"
#include "io/text/table.hpp"

namespace tocsin {
namespace {

struct SensorColumn {
  std::size_t sensor;
  std::size_t column;
};

ColumnNames time_names() { return {"time", "timestamp", "datetime", "date time", "date_time"}; }

/// What loggers and spreadsheets write where they have no value.
bool is_no_reading(std::string_view cell) {
  constexpr std::array<std::string_view, 12> kWords{"",     "nan",  "-nan", "na",  "n/a",  "#n/a",
                                                    "null", "none", "-",    "inf", "+inf", "-inf"};
  return std::ranges::find(kWords, lower_case(cell)) != kWords.end();
}

/// "Lake 1" and "lake_1" become "lake-1". An apostrophe before it only guards a spreadsheet.
std::string plain_name(std::string_view name) {
  std::string plain = lower_case(name.substr(name.starts_with('\'') ? 1 : 0));
  std::ranges::replace_if(
      plain, [](char c) { return c == ' ' || c == '_'; }, '-');
  return plain;
}

// A heading that is spelt as one sensor's never stands in for another's: the two would then agree.
std::optional<std::size_t> column_of(const Sensor& sensor, const TableReader& table,
                                     const Valley& valley) {
  for (const std::string& name : {sensor.column, sensor.id}) {
    if (name.empty()) continue;
    if (std::ranges::count(table.header(), name) > 0) return table.column({name});
    for (const std::string& heading : table.header()) {
      const auto owns = [&](const Sensor& other) {
        return heading == other.column || heading == other.id;
      };
      if (plain_name(heading) == plain_name(name) && std::ranges::none_of(valley.sensors, owns)) {
        return table.column({heading});
      }
    }
  }
  return std::nullopt;
}

std::vector<SensorColumn> find_columns(const TableReader& table, const Valley& valley,
                                       const std::filesystem::path& file) {
  std::vector<SensorColumn> columns;
  std::string wanted;
  for (std::size_t sensor = 0; sensor < valley.sensors.size(); ++sensor) {
    const Sensor& entry = valley.sensors[sensor];
    const auto column = column_of(entry, table, valley);
    if (column && std::ranges::count(columns, *column, &SensorColumn::column) == 0) {
      columns.push_back({sensor, *column});
    }
    wanted +=
        (wanted.empty() ? "" : ", ") + in_quotes(entry.column.empty() ? entry.id : entry.column);
  }
  if (columns.empty()) {
    refuse_file(file, "no column is named for a sensor: " + wanted +
                          "; rename one, or set the sensor's column in the site file");
  }
  return columns;
}

template <class Action>
void for_each_time(TableReader& table, Action action) {
  const std::size_t column = table.column(time_names()).value_or(0);
  while (table.next_row()) action(table.cell(column));
}

template <class Action>
auto blaming_the_time(const TableReader& table, std::string_view text, Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    table.refuse("the time " + in_quotes(text) + " " + error.what());
  }
}

DateReader study_dates(const std::filesystem::path& file, const std::string& time_zone) {
  DateReader dates(time_zone);
  TableReader table(file, {time_names()});
  for_each_time(table, [&](std::string_view text) {
    blaming_the_time(table, text, [&] { dates.study(text); });
  });
  return dates;
}

}  // namespace

Record read_record(const std::filesystem::path& file, const Valley& valley) {
  DateReader dates = study_dates(file, valley.time_zone);
  TableReader table(file, {time_names()});
  const std::vector<SensorColumn> columns = find_columns(table, valley, file);

  Record record;
  if (const auto& warning = table.warning()) record.warnings.push_back(*warning);
  for (std::size_t i = 0; i < table.header().size(); ++i) {
    if (table.header()[i].empty() || table.column(time_names()) == i ||
        std::ranges::find(columns, i, &SensorColumn::column) != columns.end()) {
      continue;
    }
    record.warnings.push_back(file.string() + ": the column " + in_quotes(table.header()[i]) +
                              " is no sensor of this valley, and is left out");
  }

  for_each_time(table, [&](std::string_view text) {
    const Time time = blaming_the_time(table, text, [&] { return dates.read(text); });
    for (const auto& [sensor, column] : columns) {
      if (is_no_reading(table.cell(column))) continue;
      if (const auto value = table.number(column)) {
        record.readings.push_back({sensor, time, *value, true});
      }
    }
  });
  if (record.readings.empty()) refuse_file(file, "it holds no readings");
  std::ranges::stable_sort(record.readings, {}, &Reading::time);
  return record;
}

}  // namespace tocsin

#include "io/files/records/record.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/files/records/column_unit.hpp"
#include "io/files/records/headings.hpp"
#include "io/files/records/long_table.hpp"
#include "io/files/records/sensor_columns.hpp"
#include "io/files/records/table_clock.hpp"
#include "io/files/records/table_summary.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMaxCells = 50'000'000;  // lines times sensors, which sets the memory needed

class RecordReader {
 public:
  RecordReader(const std::filesystem::path& file, const Valley& valley, DateOrder order)
      : valley_(valley),
        order_(order),
        table_(file, {[&](std::string_view heading) { return could_be_sensor(heading, valley); }}),
        clock_(table_, valley.time_zone),
        columns_(find_sensor_columns(table_, valley)) {}

  Record read() {
    if (table_.lines() * columns_.size() > kMaxCells) {
      refuse_file(
          table_.file(),
          fmt::format("its lines times its sensors are more than {}; split it into several files",
                      kMaxCells));
    }
    // Each series has its own times, whose order settles the hour that comes twice in autumn.
    std::map<SeriesKey, std::vector<SensorColumn>> by_series;
    for (const SensorColumn& column : columns_) by_series[column.series].push_back(column);
    for (const auto& [series, columns] : by_series) read_rows(series, columns);
    if (record_.readings.empty()) {
      const SeriesKey& series = columns_[0].series;
      refuse_file(table_.file(), "it holds no readings" +
                                     (series.empty() ? "" : ": " + no_such_series(table_, series)));
    }
    std::ranges::stable_sort(record_.readings, {}, &Reading::time);
    const auto time_of = [](const Reading& one) { return rfc3339(one.time.value_or(Time())); };
    const auto times = describe_table(table_, time_of(record_.readings.front()),
                                      time_of(record_.readings.back()), clock_.description());
    record_.summary.insert(record_.summary.begin(), times.begin(), times.end());
    warn_of_another_era();
    if (const auto& warning = clock_.warning()) record_.warnings.push_back(*warning);
    for (const std::string& warning : table_.warnings()) record_.warnings.push_back(warning);
    warn_of_unused_columns();
    return std::move(record_);
  }

 private:
  /// One sensor's numbers, each with the index of its row.
  struct Values {
    UnitColumn units;
    std::vector<std::pair<std::size_t, double>> numbers;
    std::size_t words = 0;  ///< cells such as "Bad", which a logger writes in place of a reading
    Statement first_word;
  };

  void read_cell(std::size_t column, std::size_t row, Values& values) const {
    const std::string_view cell = table_.cell(column);
    if (is_no_reading(cell)) return;
    if (has_digit(cell)) {
      values.numbers.emplace_back(row, values.units.read(table_));
    } else if (++values.words == 1) {
      values.first_word = {table_.line(), std::string(cell)};
    }
  }

  void report_words(std::size_t column, const Values& values) {
    if (values.words == 0) return;
    const std::string fault =
        fmt::format("{} in column {} is not a number", in_quotes(values.first_word.text),
                    in_quotes(table_.header()[column]));
    if (values.numbers.empty()) refuse_line(table_.file(), values.first_word.line, fault);
    record_.warnings.push_back(fmt::format("{}, line {}: {}; such words are left out: {}",
                                           table_.file().string(), values.first_word.line, fault,
                                           values.words));
  }

  void read_rows(const SeriesKey& series, const std::vector<SensorColumn>& columns) {
    std::vector<Values> values;
    values.reserve(columns.size());
    for (const SensorColumn& column : columns)
      values.push_back({UnitColumn(table_, column.column)});
    std::vector<RowTime> rows;
    for (table_.restart(series); table_.next_time(); rows.push_back(table_.row_time())) {
      for (std::size_t i = 0; i < columns.size(); ++i)
        read_cell(columns[i].column, rows.size(), values[i]);
    }
    if (rows.empty() && !series.empty()) {
      record_.warnings.push_back(table_.file().string() + ": " + no_such_series(table_, series));
      return;
    }
    const std::vector<Time> times = clock_.read(rows, order_, "give --date-order");
    for (std::size_t i = 0; i < columns.size(); ++i) {
      report_words(columns[i].column, values[i]);
      std::vector<Observation> observations;
      for (const auto& [row, number] : std::exchange(values[i].numbers, {}))
        observations.push_back({times[row], number, &rows[row]});
      if (!times.empty() && times.front() > times.back()) std::ranges::reverse(observations);
      add_sensor(columns[i], std::move(observations), values[i].units);
    }
  }

  void add_sensor(const SensorColumn& found, std::vector<Observation> observations,
                  const UnitColumn& units) {
    const Sensor& sensor = valley_.sensors[found.sensor];
    const std::size_t count = observations.size();
    for (const Observation& observation : observations)
      record_.readings.push_back({found.sensor, observation.time, observation.value, true});
    if (const auto warning =
            require_one_series(table_, found.column, found.series, std::move(observations),
                               "sensor " + in_quotes(sensor.id)))
      record_.warnings.push_back(*warning);
    const std::string unit = check_unit(sensor, table_, found.column, units, record_.warnings);
    record_.summary.push_back(fmt::format(
        "  {}: {}", sensor.id, describe_values(table_, found.column, found.series, count, unit)));
  }

  /// Thailand's calendar is 543 years ahead.
  void warn_of_another_era() {
    if (record_.readings.back().time < std::chrono::sys_days(std::chrono::year(2200) / 1 / 1))
      return;
    record_.warnings.push_back(
        table_.file().string() +
        ": its times are after the year 2200; dates are read by the Gregorian calendar");
  }

  void warn_of_unused_columns() {
    std::vector<std::string> unused;
    for (std::size_t i = 0; i < table_.header().size(); ++i) {
      const std::string& heading = table_.header()[i];
      const auto uses = [&](const SensorColumn& found) {
        return found.column == i || found.series.contains(heading);
      };
      if (!table_.times().includes(i) && !is_annotation(heading) &&
          std::ranges::none_of(columns_, uses))
        unused.push_back(heading);
    }
    if (!unused.empty())
      record_.warnings.push_back(table_.file().string() +
                                 ": columns of no sensor are left out: " + quoted_list(unused));
  }

  const Valley& valley_;
  DateOrder order_;
  TimeTable table_;
  TableClock clock_;
  std::vector<SensorColumn> columns_;
  Record record_;
};

}  // namespace

Record read_record(const std::filesystem::path& file, const Valley& valley, DateOrder order) {
  return RecordReader(file, valley, order).read();
}

}  // namespace tocsin

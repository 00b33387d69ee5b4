#include "io/files/records/series_file.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/files/records/column_unit.hpp"
#include "io/files/records/headings.hpp"
#include "io/files/records/long_table.hpp"
#include "io/files/records/table_clock.hpp"
#include "io/files/records/table_summary.hpp"
#include "io/files/records/unit_notes.hpp"
#include "io/files/records/value_column.hpp"

namespace tocsin {
namespace {

constexpr double kMaxDischarge = 1e7;  // m³/s
constexpr double kMaxLevel = 9000;     // m
/// Unix time passed this in 2001. No series lasts so long, so the two cannot be confused.
constexpr double kMaxElapsed = 1e9;  // s

TableSearch search_for(const SeriesRequest& request) {
  const auto is_wanted = [name = name_in(request.column)](std::string_view heading) {
    return !name.empty() && name_in(heading) == name;
  };
  return {is_wanted, true};
}

class SeriesFileReader {
 public:
  SeriesFileReader(const std::filesystem::path& file, const SeriesRequest& request)
      : file_(file),
        request_(request),
        table_(file, search_for(request)),
        time_column_(table_.times().columns()[0]),
        column_(find_value_column(table_, request)),
        time_unit_s_(time_unit_in(time_heading())) {}

  SeriesTable read() {
    std::vector<Statement> units = read_rows_of_units();
    UnitColumn unit_column(table_, column_);
    read_rows(unit_column);
    if (table_.times().elapsed()) {
      refuse_day_numbers();
      warn_if_brief();
      describe_elapsed_times();
    } else {
      assign_clock_times();
    }
    units.insert(units.end(), unit_column.statements().begin(), unit_column.statements().end());
    const FoundUnit unit = find_value_unit(table_, column_, std::move(units), request_);
    if (request_.unit.empty()) check_notes(unit.scale);
    convert_values(unit.scale);
    collect_samples();
    result_.summary.push_back("  " + describe_values(table_, column_, request_.series,
                                                     result_.series.samples().size(),
                                                     unit.description));
    for (const std::string& warning : table_.warnings()) result_.warnings.push_back(warning);
    return std::move(result_);
  }

 private:
  struct Row {
    std::size_t line = 0;
    double time_s = 0;
    std::optional<double> value;
  };

  [[nodiscard]] const std::string& time_heading() const { return table_.header()[time_column_]; }
  void warn(const std::string& text) { result_.warnings.push_back(file_.string() + ": " + text); }

  void check_dss_type(const TableRow& row) {
    const std::string type = lower_case(row.cell(column_));
    if (type == "per-cum" || type == "inst-cum")
      refuse_line(file_, row.line, "the values are cumulative totals, not discharges or levels");
    if (type == "per-aver")
      warn("the values are means over periods, and each is placed at its row's time");
  }

  std::vector<Statement> read_rows_of_units() {
    std::vector<Statement> cells;
    check_dss_type(table_.header_row());
    for (const TableRow& row : table_.unit_rows()) {
      const std::string_view time = row.cell(time_column_);
      const std::string_view value = row.cell(column_);
      const bool rdb_format = value.ends_with('n') && is_digits(value.substr(0, value.size() - 1));
      const std::string type = lower_case(value);
      check_dss_type(row);
      if (rdb_format || is_one_of(type, {"per-aver", "inst-val", "smp", "avg"}) ||
          lower_case(row.cell(0)) == "type" || lower_case(time) == "type")
        continue;

      if (!is_no_reading(value)) cells.push_back({row.line, std::string(value)});
      const auto unit_s = time_unit_in(time);
      if (is_no_reading(time) || unit_s == 0) continue;
      if (unit_s && time_unit_s_ > 0 && unit_s != time_unit_s_)
        refuse_line(file_, row.line, "the heading gives the time another unit than this row does");
      time_unit_s_ = unit_s;
    }
    return cells;
  }

  [[nodiscard]] double elapsed_s() const {
    const std::string_view text = table_.cell(time_column_);
    const auto duration = parse_duration(text);
    if (!time_unit_s_ || (duration && *time_unit_s_ != 0 && *time_unit_s_ != 3600)) {
      table_.refuse(fmt::format(
          "the unit of the time {} in column {} is not clear; write a date and time, or head the "
          "column \"time (s)\", \"time (min)\", \"time (h)\" or \"time (d)\"",
          in_quotes(text), in_quotes(time_heading())));
    }
    // Among hours and minutes, a bare number with no unit would pass for seconds.
    if (!rows_.empty() &&
        duration.has_value() != (row_times_[0].text.find(':') != std::string::npos)) {
      table_.refuse(
          fmt::format("the time {} is not written as the first row's is", in_quotes(text)));
    }
    const double time_s =
        duration ? *duration
                 : table_.number(time_column_).value_or(0) * std::max(*time_unit_s_, 1.0);
    if (std::abs(time_s) >= kMaxElapsed)
      table_.refuse(fmt::format("the time {} is too long for an elapsed time", in_quotes(text)));
    return time_s;
  }

  void read_rows(UnitColumn& unit_column) {
    for (table_.restart(request_.series); table_.next_time();) {
      if (rows_.size() == Series::kMaxSamples)
        table_.refuse(fmt::format("the table has more than {} rows", Series::kMaxSamples));
      const bool has_value = !is_no_reading(table_.cell(column_));
      rows_.push_back({table_.line(), table_.times().elapsed() ? elapsed_s() : 0,
                       has_value ? std::optional(unit_column.read(table_)) : std::nullopt});
      row_times_.push_back(table_.row_time());
    }
    if (rows_.empty()) {
      refuse_line(file_, table_.header_line(),
                  request_.series.empty() ? "the table has no rows of values"
                                          : no_such_series(table_, request_.series));
    }
    if (std::ranges::none_of(rows_, [](const Row& row) { return row.value.has_value(); })) {
      refuse_line(file_, table_.header_line(),
                  "column " + in_quotes(table_.header()[column_]) + " has no values");
    }
  }

  void check_notes(double scale) const {
    const auto fits = [&](const NamedUnit& unit) {
      using enum NamedUnit::Kind;
      return unit.kind == (request_.quantity == Quantity::level ? length : discharge);
    };
    for (const auto& [line, text] : units_in_notes(table_, column_, fits)) {
      if (unit_in(text).value_or(NamedUnit{}).scale != scale)
        refuse_line(file_, line,
                    "this line gives another unit than the one in use" + advice_to_give("unit"));
    }
  }

  void convert_values(double scale) {
    for (Row& row : rows_) {
      if (!row.value) continue;
      const double written = *row.value;
      const double in_si = written * scale;
      const auto refuse = [&](std::string_view cause) {
        refuse_line(
            file_, row.line,
            fmt::format("{} in column {} {}", written, in_quotes(table_.header()[column_]), cause));
      };
      for (const double marker : {-777, -901, -902, -999, -9999}) {
        if (written == marker)
          refuse("marks a missing value; give the value or leave the cell empty");
      }
      if (request_.quantity == Quantity::level) {
        if (std::abs(in_si) > kMaxLevel)
          refuse("is a level beyond ±9000 m" + advice_to_give("unit"));
      } else if (in_si < 0) {
        refuse("is a negative discharge; if it marks a missing value, leave the cell empty");
      } else if (in_si > kMaxDischarge) {
        refuse("is a discharge over 1e7 m³/s" + advice_to_give("unit"));
      }
      row.value = in_si;
    }
  }

  void assign_clock_times() {
    const TableClock clock(table_, request_.time_zone);
    if (const auto& warning = clock.warning()) result_.warnings.push_back(*warning);
    const std::vector<Time> times =
        clock.read(row_times_, request_.date_order,
                   "in the site file, write { file = \"…\", date_order = \"…\" } with");
    const auto [first, last] = std::minmax(times.front(), times.back());
    result_.summary = describe_table(table_, rfc3339(first), rfc3339(last), clock.description());
    const Time start = request_.start.value_or(first);
    result_.start = start;
    std::vector<Observation> observations;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      rows_[i].time_s = seconds_between(start, times[i]);
      if (const auto value = rows_[i].value)
        observations.push_back({times[i], *value, &row_times_[i]});
    }
    // Its warning is of no use here, where any time that repeats is refused.
    require_one_series(table_, column_, request_.series, std::move(observations),
                       "{ file = \"…\" }");
    if (std::ranges::is_sorted(times, std::greater()) && times.front() > times.back()) {
      std::ranges::reverse(rows_);
    }
  }

  void describe_elapsed_times() {
    const auto text = [](const Row& row) { return fmt::format("{:.10g} s", row.time_s); };
    result_.summary = describe_table(table_, text(rows_.front()), text(rows_.back()),
                                     "column " + in_quotes(time_heading()) + ", as elapsed time");
  }

  void refuse_day_numbers() const {
    if (time_unit_s_ > 0 || rows_.size() < 2 || !is_day_number(row_times_[0].text) ||
        rows_[1].time_s - rows_[0].time_s > 1)
      return;
    refuse_line(file_, rows_[0].line,
                fmt::format("{}, or head the column \"time_s\" if they are seconds", kDayNumbers));
  }

  /// Hours or minutes that are read as seconds turn a storm into a splash.
  void warn_if_brief() {
    constexpr double kShortestFlood = 3600;  // s
    const double span_s = rows_.back().time_s - rows_[0].time_s;
    if (time_unit_s_ > 0 || parse_duration(row_times_[0].text)) return;
    if (span_s <= 0 || span_s >= kShortestFlood) return;
    warn(fmt::format(
        "the times have no unit and are read as seconds, so the table lasts only {:g} s; head the "
        "column \"time (h)\", \"time (min)\" or \"time (s)\"",
        span_s));
  }

  void collect_samples() {
    std::vector<Series::Sample> samples;
    std::size_t gaps = 0;
    std::size_t gap_line = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Row& row = rows_[i];
      if (i > 0 && row.time_s <= rows_[i - 1].time_s) {
        const Row& before = rows_[i - 1];
        const bool repeated = row.time_s == before.time_s;
        if (repeated && row.value == before.value) continue;
        refuse_line(file_, row.line,
                    repeated ? fmt::format("the time repeats that of line {} with another value",
                                           before.line)
                             : fmt::format("the time is earlier than that of line {}; times must "
                                           "increase, so times of day need their dates",
                                           before.line));
      }
      if (row.value) {
        samples.push_back({row.time_s, *row.value});
      } else if (++gaps == 1) {
        gap_line = row.line;
      }
    }
    if (gaps > 0)
      warn(fmt::format("rows with no value are left out: {}, from line {}", gaps, gap_line));
    result_.series = Series(std::move(samples));
  }

  const std::filesystem::path& file_;
  const SeriesRequest& request_;
  TimeTable table_;
  std::size_t time_column_;
  std::size_t column_;
  std::optional<double> time_unit_s_;  ///< as from `time_unit_in`
  std::vector<Row> rows_;
  std::vector<RowTime> row_times_;
  SeriesTable result_;
};

}  // namespace

SeriesTable read_series(const std::filesystem::path& file, const SeriesRequest& request) {
  return SeriesFileReader(file, request).read();
}

}  // namespace tocsin

#include "io/files/records/time_columns.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/time/dates.hpp"
#include "io/base/time/zones.hpp"
#include "io/files/records/headings.hpp"

namespace tocsin {
namespace {

using Cells = std::vector<std::string_view>;

std::size_t width_of(const FoundTable& table) {
  std::size_t width = table.header.cells.size();
  for (const TableRow& row : table.sample) width = std::max(width, row.cells.size());
  return std::min(width, TimeColumns::kMaxColumnsSearched);
}

/// Those of the sample that are not empty.
Cells cells_of(const FoundTable& table, std::size_t column) {
  Cells cells;
  for (const TableRow& row : table.sample) {
    if (!row.cell(column).empty()) cells.push_back(row.cell(column));
  }
  return cells;
}

/// A few faulty rows must not hide a column, so that each can be refused by its line.
template <class Test>
bool mostly(const Cells& cells, Test test) {
  return !cells.empty() &&
         2 * std::ranges::count_if(cells, test) >= std::ssize(cells) + (test(cells[0]) ? 0 : 1);
}

bool is_date(std::string_view text) { return date_form(text) != DateForm::none; }

bool is_time_of_day(std::string_view text) {
  const bool dotted = text.find('.') <= 2 && std::ranges::count(text, '.') == 2;  // not 9.25 hours
  return (text.find(':') <= 2 || dotted) && is_date(fmt::format("2000-01-01 {}", text));
}

/// "930" and "93000" are what a spreadsheet leaves of 0930 and 093000.
std::string padded_time(std::string_view text) {
  if (!is_digits(text) || text.size() > 6) return std::string(text);
  return fmt::format("{:0>{}}", text, text.size() > 4 ? 6 : 4);
}

/// "2026-5-20" of day 140 of 2026. What is no such day is returned as it is.
std::string date_of_day(std::string_view year_text, std::string_view day_text) {
  using namespace std::chrono;
  std::string written = fmt::format("{} day {}", year_text, day_text);
  if (year_text.size() != 4 || day_text.size() > 3 || !is_digits(year_text) || !is_digits(day_text))
    return written;
  const year in_year(std::stoi(std::string(year_text)));
  const year_month_day date(sys_days(in_year / 1 / 1) + days(std::stoi(std::string(day_text)) - 1));
  if (date.year() != in_year) return written;
  return fmt::format("{}-{}-{}", year_text, unsigned{date.month()}, unsigned{date.day()});
}

/// A spreadsheet may write a date with the time of midnight.
std::string_view without_midnight(std::string_view date) {
  const std::size_t colon = date.find(':');
  const std::size_t start = date.find_last_of(" T", colon);
  if (colon == std::string_view::npos || start == std::string_view::npos) return date;
  const std::string_view time = date.substr(start + 1);
  const bool midnight = time.find_first_not_of("0:.") == std::string_view::npos ||
                        time == "12:00 AM" || time == "12:00:00 AM";
  return midnight ? date.substr(0, start) : date;
}

bool names_time_of_day(std::string_view heading) {
  const std::string name = name_in(heading);
  return clock_heading_rank(name) > 1 || zone_offset(name, "", Time()) ||
         is_one_of(name, {"hhmm", "hour", "hh", "zeit", "uhrzeit", "heure", "hora"});
}

/// The zone that a heading names, or "local"; it may be empty.
std::string clock_of(std::string_view heading) {
  const std::string zone = lower_case(zone_named_in(heading));
  return zone.empty() && has_one_of(words_of(heading), {"local", "locale", "lokal"}) ? "local"
                                                                                     : zone;
}

/// Around midnight, the date of one clock with the time of another is a day out.
bool clocks_differ(const std::string& one, const std::string& other) {
  if (one == "local" || other == "local") return one == "utc" || other == "utc";
  return !one.empty() && !other.empty() && one != other;
}

/// A column of dates, which may have times of day.
struct DateColumn {
  std::size_t column = 0;
  Cells cells;
  bool varies = false;
  bool numeric = false;
  std::tuple<int, bool, bool, std::size_t, int, DateForm, bool> rank;
};

/// The best first. A serial number can look like a date, and a table may also give the date of its
/// export, or each time both in UTC and by the local clock.
std::vector<DateColumn> date_columns(const FoundTable& table) {
  std::vector<DateColumn> found;
  for (std::size_t i = 0; i < width_of(table); ++i) {
    DateColumn date{i, cells_of(table, i)};
    if (!mostly(date.cells, is_date)) continue;
    const std::size_t distinct = std::set(date.cells.begin(), date.cells.end()).size();
    const int named = clock_heading_rank(table.header.cell(i));
    date.varies = distinct > 1;
    date.numeric = is_digits(date.cells[0]) || parse_number(date.cells[0]);
    const DateForm form = std::max(date_form(date.cells.front()), date_form(date.cells.back()));
    date.rank = {named > 1 ? named : 0,
                 date.varies || named > 0,
                 !date.numeric || named > 0,
                 distinct,
                 named,
                 form,
                 !zone_named_in(table.header.cell(i)).empty()};
    found.push_back(std::move(date));
  }
  std::ranges::stable_sort(found, std::greater(), &DateColumn::rank);
  return found;
}

/// "timestamp" of "Timestamp.1", as a program renames a heading that comes twice.
std::string without_count(std::string_view heading) {
  return lower_case(heading.substr(0, heading.find_last_not_of("0123456789._ ") + 1));
}

/// Such a table has a column of times for each column of values.
void refuse_repeated_times(const std::vector<DateColumn>& dates, const TableRow& header,
                           const std::filesystem::path& file) {
  const std::string name = without_count(header.cell(dates[0].column));
  for (const DateColumn& other : dates) {
    if (name.empty() || other.numeric || other.cells == dates[0].cells ||
        without_count(header.cell(other.column)) != name ||
        !zone_named_in(header.cell(other.column)).empty())
      continue;
    refuse_line(
        file, header.line,
        fmt::format("columns {} and {} both hold times; put each series in a file of its own",
                    dates[0].column + 1, other.column + 1));
  }
}

std::optional<std::size_t> elapsed_column(const FoundTable& table) {
  for (std::size_t i = 0; i < width_of(table); ++i) {
    const Cells cells = cells_of(table, i);
    if (is_time_heading(table.header.cell(i)) && mostly(cells, is_elapsed_time) &&
        !is_date(cells[0]))
      return i;
  }
  return std::nullopt;
}

/// The column that is named for the time, whatever it holds.
std::optional<std::size_t> named_column(const TableRow& header) {
  const auto best = std::ranges::max_element(header.cells, {}, [](const std::string& heading) {
    return clock_heading_rank(heading) + int{is_time_heading(heading)};
  });
  if (best == header.cells.end() || !is_time_heading(*best)) return std::nullopt;
  return best - header.cells.begin();
}

}  // namespace

std::optional<double> parse_duration(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || !is_digits(text.substr(0, colon))) return std::nullopt;
  const std::string_view minutes = text.substr(colon + 1, 2);
  if (minutes.size() != 2 || !is_digits(minutes) || minutes[0] > '5') return std::nullopt;
  const std::string_view rest = text.substr(colon + 3);
  const double seconds =
      rest.empty() ? 0 : parse_number_with_either_mark(rest.substr(1)).value_or(-1);
  const std::optional<double> hours = parse_number(text.substr(0, colon));
  if (!hours || (!rest.empty() && rest[0] != ':') || seconds < 0 || seconds >= 60)
    return std::nullopt;
  return 3600 * *hours + 60 * parse_number(minutes).value_or(0) + seconds;
}

bool is_elapsed_time(std::string_view text) {
  return parse_number_with_either_mark(text) || parse_duration(text);
}

bool is_day_number(std::string_view text) {
  constexpr double kYear1954 = 20'000;
  constexpr double kYear2091 = 70'000;
  const double days = parse_number_with_either_mark(text.substr(0, text.find(' '))).value_or(0);
  return days >= kYear1954 && days <= kYear2091;
}

TimeColumns::TimeColumns(const FoundTable& table, bool may_be_elapsed,
                         const std::filesystem::path& file) {
  const TableRow& header = table.header;
  std::vector<DateColumn> dates = date_columns(table);
  if (may_be_elapsed) {  // beside elapsed times, a large number is a volume
    std::erase_if(dates, [&](const DateColumn& date) {
      return date.numeric && date.column > 0 && !is_time_heading(header.cell(date.column));
    });
  }
  if ((dates.empty() || (dates[0].numeric && !is_time_heading(header.cell(dates[0].column)))) &&
      (find_day_of_year(header) || find_calendar(table))) {
    find_zone(table);
    return;
  }
  const std::optional<std::size_t> elapsed = may_be_elapsed ? elapsed_column(table) : std::nullopt;

  if (dates.empty()) {
    const std::optional<std::size_t> named = elapsed ? elapsed : named_column(header);
    if (!named && !may_be_elapsed)
      refuse_line(file, header.line, "no column holds dates and times such as 2026-03-01 12:00");
    columns_ = {named.value_or(0)};
    const std::string_view heading = header.cell(columns_[0]);
    const bool clock =
        clock_heading_rank(heading) > 0 && (name_in(heading).starts_with("date") || !elapsed);
    if (may_be_elapsed && !clock) form_ = Form::elapsed;
    return;
  }
  refuse_repeated_times(dates, header, file);
  if (dates.size() > 1 && dates[0].rank == dates[1].rank && dates[0].cells != dates[1].cells &&
      zone_named_in(header.cell(dates[0].column)).empty()) {
    refuse_line(file, header.line,
                fmt::format("columns {} and {} both hold times; head the one to use \"time\"",
                            dates[0].column + 1, dates[1].column + 1));
  }
  columns_ = {dates[0].column};
  find_time_of_day(table);
  if (columns_.size() > 1 &&
      clocks_differ(clock_of(header.cell(columns_[0])), clock_of(header.cell(columns_[1])))) {
    refuse_line(
        file, header.line,
        fmt::format("columns {} and {} are in different zones; give the date and the time of day "
                    "in the same one",
                    in_quotes(header.cell(columns_[0])), in_quotes(header.cell(columns_[1]))));
  }
  if (elapsed && form_ == Form::whole && table.sample.size() > 1 &&
      (!dates[0].varies || date_form(dates[0].cells.back()) == DateForm::day)) {
    form_ = Form::elapsed;
    columns_ = {*elapsed};
    return;
  }
  if (const auto named = named_column(header);
      named && !includes(*named) && clock_heading_rank(header.cell(*named)) > 1 &&
      form_ == Form::whole && date_form(dates[0].cells.back()) == DateForm::day &&
      !cells_of(table, *named).empty()) {
    refuse_line(file, header.line,
                fmt::format("column {} does not hold times of day such as 13:05",
                            in_quotes(header.cell(*named))));
  }
  find_zone(table);
}

bool TimeColumns::find_day_of_year(const TableRow& header) {
  const auto column = [&](std::initializer_list<std::string_view> names) -> std::size_t {
    return std::ranges::find_if(header.cells,
                                [&](const std::string& heading) {
                                  return is_one_of(normalised_name(name_in(heading)), names);
                                }) -
           header.cells.begin();
  };
  const std::vector found{column({"year", "year-rtm"}),
                          column({"day", "doy", "day-of-year", "julian-day", "jday", "day-rtm"}),
                          column({"hhmm", "time", "hour-minute", "hour-minute-rtm"})};
  const std::size_t none = header.cells.size();
  if (std::ranges::count(found, none) > 0 || column({"month"}) != none) return false;
  columns_ = found;
  form_ = Form::day_of_year;
  return true;
}

bool TimeColumns::find_calendar(const FoundTable& table) {
  const std::vector<std::string>& header = table.header.cells;
  for (const char* part : {"year", "month", "day", "hour", "minute", "second"}) {
    const auto found = std::ranges::find(header, part, name_in);
    if (found == header.end()) break;
    columns_.push_back(found - header.begin());
  }
  if (columns_.size() < 3) return false;
  form_ = Form::calendar;
  if (columns_.size() == 4 && mostly(cells_of(table, columns_[3]), is_time_of_day))
    columns_.pop_back();  // "Hour" has the minutes too
  for (std::size_t i = 0; i < width_of(table) && columns_.size() == 3; ++i) {
    const Cells cells = cells_of(table, i);
    if (names_time_of_day(table.header.cell(i))
            ? cells.empty()
            : i != columns_[2] + 1 || !mostly(cells, is_time_of_day))
      continue;
    columns_.push_back(i);
    form_ = Form::calendar_and_time;
  }
  return true;
}

void TimeColumns::find_time_of_day(const FoundTable& table) {
  const std::size_t date = columns_[0];
  const auto is_day = [](std::string_view text) {
    return date_form(without_midnight(text)) == DateForm::day;
  };
  if (!mostly(cells_of(table, date), is_day) ||
      (clock_heading_rank(table.header.cell(date)) > 1 &&
       !std::ranges::all_of(cells_of(table, date), is_day)))
    return;
  const std::string date_clock = clock_of(table.header.cell(date));
  std::optional<std::tuple<bool, bool, int, bool>> best;
  for (std::size_t i = 0; i < width_of(table); ++i) {
    const Cells cells = cells_of(table, i);
    const std::string name = name_in(table.header.cell(i));
    const bool named = names_time_of_day(table.header.cell(i));
    const bool four_digits = std::ranges::all_of(cells, [](auto cell) { return cell.size() == 4; });
    const bool leading_zero = std::ranges::any_of(cells, [](auto cell) { return cell[0] == '0'; });
    const bool compact =
        mostly(cells,
               [](auto cell) {
                 return is_digits(cell) && is_date("2000-01-01 " + padded_time(cell));
               }) &&
        (named ? four_digits || time_unit_in(heading_remark(table.header.cell(i))).value_or(0) == 0
               : four_digits && leading_zero && i == date + 1);
    if (i == date || !(compact || mostly(cells, is_time_of_day))) continue;
    const std::string clock = clock_of(table.header.cell(i));
    const bool same_zone = !clock.empty() && clock == date_clock;
    const int likeness = named ? 2 : i == date + 1 || i + 1 == date ? 1 : 0;
    const std::tuple rank(same_zone, !clocks_differ(clock, date_clock), likeness,
                          clock == date_clock);
    if ((likeness == 0 && !same_zone) || (best && rank <= *best)) continue;
    best = rank;
    columns_ = {date, i};
    const bool hours = is_one_of(name, {"hour", "hh", "heure", "hora"}) &&
                       std::ranges::all_of(cells, [](auto cell) { return cell.size() <= 2; });
    form_ = hours ? Form::date_and_hour : Form::date_and_time;
  }
  if (form_ != Form::date_and_time) return;
  const auto is_half_of_day = [](std::string_view cell) {
    return is_one_of(lower_case(cell), {"am", "pm"});
  };
  if (mostly(cells_of(table, columns_[1] + 1), is_half_of_day)) columns_.push_back(columns_[1] + 1);
  const std::vector<std::string>& header = table.header.cells;
  if (const auto found = std::ranges::find(header, "ms", name_in); found != header.end())
    milliseconds_ = found - header.begin();
}

void TimeColumns::find_zone(const FoundTable& table) {
  for (std::size_t i = 0; i < width_of(table) && !zone_; ++i) {
    const Words words = words_of(table.header.cell(i));
    const bool named = has_one_of(words, {"tz", "tzcd", "timezone"}) ||
                       words == Words{"time", "zone"} || words == Words{"utc", "offset"};
    if (!named && is_series_heading(table.header.cell(i))) continue;
    // Under another heading, "WET" is the state of a sensor, and "West" or "MET" is a station.
    const auto is_zone = [&](std::string_view cell) {
      if (named) return could_be_zone(cell) || is_region(cell);
      const bool capitals = cell != lower_case(cell) &&
                            std::ranges::none_of(cell, [](char c) { return c >= 'a' && c <= 'z'; });
      return is_region(cell) ||
             (capitals && zone_offset(cell, "", Time()) &&
              (!is_also_word(cell) || has_one_of(words, {"zone", "zeitzone", "fuseau"})));
    };
    if ((named || i == columns_.back() + 1) && mostly(cells_of(table, i), is_zone)) zone_ = i;
  }
}

bool TimeColumns::includes(std::size_t column) const {
  return std::ranges::count(columns_, column) > 0 || column == milliseconds_ || column == zone_;
}

std::string TimeColumns::time(const TableRow& row) const {
  const auto part = [&](std::size_t i) {
    return i < columns_.size() ? row.cell(columns_[i]) : "0";
  };
  if (columns_.size() == 1 || part(0).empty()) return std::string(part(0));
  if (form_ == Form::calendar)
    return fmt::format("{}-{}-{} {}:{}:{}", part(0), part(1), part(2), part(3), part(4), part(5));
  if (form_ == Form::calendar_and_time) {
    if (part(3).empty()) return "";
    return fmt::format("{}-{}-{} {}", part(0), part(1), part(2), padded_time(part(3)));
  }
  if (part(1).empty()) return "";
  if (form_ == Form::day_of_year)
    return fmt::format("{} {}", date_of_day(part(0), part(1)), padded_time(part(2)));
  std::string time =
      form_ == Form::date_and_hour ? fmt::format("{}:00", part(1)) : padded_time(part(1));
  const std::string_view milliseconds = milliseconds_ ? row.cell(*milliseconds_) : "";
  if (is_digits(milliseconds) && milliseconds != "0")
    time.insert(std::min(time.find(' '), time.size()), fmt::format(".{:0>3}", milliseconds));
  return fmt::format("{} {}{}", without_midnight(part(0)), time,
                     columns_.size() > 2 ? part(2) : "");
}

}  // namespace tocsin

#include "io/files/records/time_table.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/time/dates.hpp"
#include "io/files/records/headings.hpp"
#include "io/files/records/unit_names.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMaxLinesLeftOut = 100'000;

/// Names the columns of a table without a header after the logger's channels, or by their numbers.
std::vector<std::string> default_header(const FoundTable& table, const TimeColumns& times,
                                        const Preamble& preamble) {
  std::size_t width = times.columns()[0] + 1;
  for (const TableRow& row : table.sample) width = std::max(width, row.cells.size());
  std::vector<std::string> header(width);
  std::vector<std::size_t> values;
  for (std::size_t i = 0; i < width; ++i) {
    header[i] = fmt::format("column {}", i + 1);
    if (!times.includes(i)) values.push_back(i);
  }
  header[times.columns()[0]] = times.columns().size() > 1 ? "date" : "time";
  if (times.columns().size() > 1) header[times.columns()[1]] = "time";
  const std::vector<std::string> channels = channel_headings(preamble);
  if (channels.size() == values.size()) {
    for (std::size_t i = 0; i < values.size(); ++i) header[values[i]] = channels[i];
  } else if (values.size() == 1) {
    header[values[0]] = "value";
  }
  return header;
}

/// True of "Page 1 of 2".
bool is_page_number(const TableRow& row) {
  const Words words = words_of(row.cell(0));
  return row.cells.size() == 1 && words.size() > 1 && words.size() <= 4 && has_digit(words[1]) &&
         is_one_of(words[0], {"page", "seite", "página", "pagina"});
}

/// An address matches its last part, and a spreadsheet drops the zeros that start a number.
bool is_key(std::string_view cell, const std::string& text) {
  const std::string lower = lower_case(cell);
  if (is_digits(text) && is_digits(cell)) {
    const auto digits = [](std::string_view number) {
      return number.substr(std::min(number.find_first_not_of('0'), number.size()));
    };
    return digits(text) == digits(cell);
  }
  return lower == text || (lower.starts_with("http") && lower.ends_with("/" + text));
}

}  // namespace

struct TimeTable::Located {
  Text text;
  std::size_t lines = 0;
  FoundTable table;
  TimeColumns times;
  Preamble preamble;
};

TimeTable::Located TimeTable::locate(const std::filesystem::path& file, const TableSearch& search) {
  Text text = read_text(file, kMaxBytes);
  const std::size_t lines = std::ranges::count(text.content, '\n');
  if (lines > kMaxLines)
    refuse_file(file,
                fmt::format("it has more than {} lines; split it into several files", kMaxLines));
  FoundTable table = find_table(text.content, search, file);
  std::vector<std::string>& header = table.header.cells;
  if (table.separator == ' ' && !header.empty() && !table.sample.empty() &&
      header.size() < table.sample[0].cells.size()) {
    header.insert(std::ranges::find_if(header, is_time_heading) + 1, "time");
  }
  TimeColumns times(table, search.elapsed_times, file);
  Preamble preamble = read_preamble(std::string_view(text.content).substr(0, table.header.offset));
  if (header.empty()) header = default_header(table, times, preamble);
  if (std::ranges::max(times.columns()) >= header.size())
    refuse_line(file, table.header.line, "the header has fewer cells than the rows under it");
  return {std::move(text), lines, std::move(table), std::move(times), std::move(preamble)};
}

TimeTable::TimeTable(const std::filesystem::path& file, const TableSearch& search)
    : TimeTable(locate(file, search), file, search) {}

TimeTable::TimeTable(Located located, const std::filesystem::path& file, TableSearch search)
    : TableReader(std::move(located.text), file, located.table.separator, located.table.header),
      search_(std::move(search)),
      times_(std::move(located.times)),
      preamble_(std::move(located.preamble)),
      sample_(std::move(located.table.sample)),
      lines_(located.lines) {
  for (std::size_t i = 0; i < header().size(); ++i) {
    if (search_.is_wanted(header()[i])) wanted_.insert(i);
  }
  read_unit_rows();
  restart({});
}

void TimeTable::read_unit_rows() {
  for (TableRow row; advance(row) && row.offset < header_row().offset;) head_.insert(row.cells);
  for (TableRow row = header_row();
       unit_rows_.size() < kMaxUnitRows && advance(row) && !has_time(row) && !has_value(row);) {
    head_.insert(row.cells);
    unit_rows_.push_back(row);
  }
}

std::vector<std::string> TimeTable::value_headings() const {
  std::vector<std::string> headings;
  for (std::size_t i = 0; i < header().size(); ++i) {
    if (!header()[i].empty() && !times_.includes(i)) headings.push_back(header()[i]);
  }
  return headings;
}

std::vector<std::string> TimeTable::warnings() const {
  std::vector<std::string> all;
  if (const auto& encoding = warning()) all.push_back(*encoding);
  if (!left_out_.empty()) {
    all.push_back(
        fmt::format("{}: lines that are no rows of the table are left out: {}, from line {}",
                    file().string(), left_out_.size(), *left_out_.begin()));
  }
  return all;
}

void TimeTable::restart(const SeriesKey& series) {
  selection_.clear();
  for (const auto& [heading, text] : series) {
    const std::optional<std::size_t> found = column({heading});
    if (!found)
      refuse_line(file(), header_line(),
                  "no column is named " + in_quotes(heading) + ", as the key series asks");
    selection_.emplace_back(*found, lower_case(text));
  }
  cursor_ = unit_rows_.empty() ? header_row() : unit_rows_.back();
  gap_ = {.next_line = header_row().next_line, .next_offset = header_row().next_offset};
}

/// Keeps the lines between the last row that had a time and `end`.
void TimeTable::keep_notes(std::size_t end) {
  if (end <= std::max(gap_.next_offset, noted_to_)) return;
  noted_to_ = end;
  const auto lines_of = [&](std::size_t from, std::size_t to, std::size_t line) {
    return read_preamble(content().substr(from, to - from), line, kMaxLinesLeftOut + 1);
  };
  Preamble notes = lines_of(gap_.next_offset, end, gap_.next_line);
  if (notes.empty()) return;
  if ((note_lines_ += notes.size()) > kMaxLinesLeftOut) {
    refuse_line(file(), notes.back().line,
                fmt::format("the table has more than {} comments and remarks", kMaxLinesLeftOut));
  }
  // The header and its rows of units speak of each column in turn, also where they are repeated.
  std::vector<TableRow> head = unit_rows_;
  head.push_back(header_row());
  for (const TableRow& row : head) {
    const Preamble own = lines_of(row.offset, row.next_offset, row.line);
    if (row.cells.size() < 2 || own.empty() || (row.line != header_line() && zone_in(own)))
      continue;
    std::erase_if(notes, [&](const Statement& note) { return note.text == own[0].text; });
  }
  if (!notes.empty()) notes_.push_back(std::move(notes));
}

bool TimeTable::has_time(const TableRow& row) const {
  const std::string text = times_.time(row);
  return times_.elapsed() ? is_elapsed_time(text) : date_form(text) != DateForm::none;
}

bool TimeTable::has_value(const TableRow& row) const {
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (!times_.includes(i) && parse_number_with_either_mark(row.cells[i])) return true;
  }
  return false;
}

bool TimeTable::has_reading(const TableRow& row, bool only_wanted) const {
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if ((only_wanted ? is_wanted(i) : !times_.includes(i)) && split_value(row.cells[i]))
      return true;
  }
  return false;
}

/// Whether a row without a time is a faulty one of the table, and not a title or a total.
bool TimeTable::is_faulty_row(const TableRow& row) const {
  constexpr std::size_t kShortestTime = 5;
  if (holds_values(row)) return true;
  if (times_.includes(0) || !has_reading(row, false)) return false;
  const std::string_view time = row.cell(times_.columns()[0]);
  return (time.size() >= kShortestTime && is_digits(time.substr(0, 1))) ||
         (!sample_.empty() && row.cell(0) == sample_[0].cell(0));
}

/// Whether the file ends within this row, so that its last number may lack some digits.
bool TimeTable::is_cut_off(const TableRow& row) const {
  const std::string_view text = content();
  if (row.next_offset < text.size() || text.back() == '\n' || text.back() == separator())
    return false;
  const auto is_longer = [&](const TableRow& other) {
    return other.line == row.line || other.cells.size() > row.cells.size();
  };
  return sample_.size() > 2 && std::ranges::all_of(sample_, is_longer);
}

bool TimeTable::is_selected(const TableRow& row) const {
  return std::ranges::all_of(
      selection_, [&](const auto& key) { return is_key(row.cell(key.first), key.second); });
}

bool TimeTable::next_time() {
  while (advance(cursor_)) {
    if (!has_time(cursor_)) {
      if (cursor_.offset >= checked_to_ && !values_resume()) break;
      continue;
    }
    if (is_cut_off(cursor_)) {
      left_out_.insert(cursor_.line);
      break;
    }
    keep_notes(cursor_.offset);
    gap_ = {.next_line = cursor_.next_line, .next_offset = cursor_.next_offset};
    if (is_selected(cursor_)) {
      TableRow row = cursor_;
      // Aquarius does not quote its list of qualifiers.
      if (row.cells.size() > header().size() && header().back() == "Qualifiers")
        row.cells.resize(header().size());
      const bool has_gap = separator() == ' ' && row.cells.size() < header().size() &&
                           row.cells.size() > times_.columns().size();
      move_to(std::move(row));
      if (has_gap)
        refuse("a value is missing, and the spaces do not show which; export the table as CSV");
      return true;
    }
  }
  keep_notes(content().size());
  cursor_.next_offset = std::string::npos;
  return false;
}

/// Looks ahead from a row that has no time. If no values follow, that is the footer. Between
/// values, only remarks and repeats of the lines above the table can be skipped safely.
bool TimeTable::values_resume() {
  std::vector<std::size_t> unread;  // lines with a time, which are lost if this is the footer
  std::optional<TableRow> remark;
  std::optional<TableRow> stray;
  bool header_again = false;
  TableRow row = cursor_;
  do {
    if (has_time(row)) {
      // A table of events has times too, but no number where the readings are.
      if (!has_reading(row, stray && !wanted_.empty())) {
        if (!stray ||
            std::ranges::any_of(wanted_, [&](std::size_t i) { return has_digit(row.cell(i)); }))
          unread.push_back(row.line);
        continue;
      }
      if (stray) refuse_time(*stray);
      if (header_again && remark) refuse_line(file(), remark->line, kSecondTable);
      checked_to_ = row.offset;
      return true;
    }
    header_again = header_again || row.cells == header();
    const bool untimed = times_.time(row).empty() &&
                         std::all_of(row.cells.begin() + 1, row.cells.end(), is_no_reading);
    if (row.cells == header() || head_.contains(row.cells) || (untimed && row.cells.size() > 1))
      continue;
    if (is_page_number(row)) continue;
    if (!remark && is_faulty_row(row)) refuse_time(row);
    // A table of statistics may name the same columns, but after one for its labels.
    if ((row.cells[0] == header()[0] || is_time_heading(row.cells[0])) &&
        std::ranges::any_of(row.cells, is_time_heading) &&
        std::ranges::any_of(row.cells, search_.is_wanted))
      refuse_line(file(), row.line, kSecondTable);
    if (!remark) remark = row;
    if (!stray && row.cells.size() > 1) stray = row;
    if (std::ranges::any_of(row.cells, has_digit)) left_out_.insert(row.line);
    if (left_out_.size() > kMaxLinesLeftOut) {
      refuse_line(file(), *left_out_.begin(),
                  fmt::format("from here on, more than {} lines have no time that can be read",
                              kMaxLinesLeftOut));
    }
  } while (advance(row));
  left_out_.insert(unread.begin(), unread.end());
  return false;
}

void TimeTable::refuse_time(const TableRow& row) const {
  const std::string text = times_.time(row);
  if (text.empty() && is_faulty_row(row))
    refuse_line(file(), row.line, "the row has a value but no time");
  if (is_day_number(text)) refuse_line(file(), row.line, kDayNumbers);
  refuse_line(
      file(), row.line,
      fmt::format("the time {} is not {}{}", in_quotes(text),
                  times_.elapsed() ? "an elapsed time, as the first row's is"
                                   : "a date and time such as 2026-03-01T12:00:00Z",
                  is_faulty_row(row)
                      ? ""
                      : "; if another table starts here, put each table in a file of its own"));
}

RowTime TimeTable::row_time() const { return {cursor_.line, cursor_.offset, times_.time(cursor_)}; }

TableRow TimeTable::row_at(const RowTime& row_time) const {
  TableRow row{.next_line = row_time.line, .next_offset = row_time.offset};
  advance(row);
  return row;
}

}  // namespace tocsin

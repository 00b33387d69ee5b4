#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "io/base/text/table.hpp"
#include "io/files/records/find_table.hpp"
#include "io/files/records/preamble.hpp"
#include "io/files/records/time_columns.hpp"

namespace tocsin {

/// What the rows of one series have under some headings, where a column holds several series.
using SeriesKey = std::map<std::string, std::string>;

/// A row's time as written. It is parsed once all rows are known, since any may show the date
/// order.
struct RowTime {
  std::size_t line = 0;
  std::size_t offset = 0;
  std::string text;
};

/// Reads a table that has a row for each time, as a logger, an agency or a model exports it: with
/// settings and notes above it, rows of units under its header, and remarks in it and after it.
class TimeTable : public TableReader {
 public:
  static constexpr std::size_t kMaxLines = 20'000'000;

  TimeTable(const std::filesystem::path& file, const TableSearch& search);

  using TableReader::header_row;
  [[nodiscard]] const TimeColumns& times() const { return times_; }
  [[nodiscard]] const Preamble& preamble() const { return preamble_; }
  /// Each run of comments, remarks or footer that has been passed under the header.
  [[nodiscard]] const std::vector<Preamble>& notes() const { return notes_; }
  [[nodiscard]] const std::vector<TableRow>& unit_rows() const { return unit_rows_; }
  /// The first rows, of all series.
  [[nodiscard]] const std::vector<TableRow>& sample() const { return sample_; }
  /// The headings that are not those of the time, or empty.
  [[nodiscard]] std::vector<std::string> value_headings() const;
  [[nodiscard]] bool is_wanted(std::size_t column) const { return wanted_.contains(column); }
  [[nodiscard]] std::size_t lines() const { return lines_; }
  /// The line after the last row with a time that has been passed.
  [[nodiscard]] std::size_t footer_line() const { return gap_.next_line; }
  /// Those of the rows read so far.
  [[nodiscard]] std::vector<std::string> warnings() const;

  /// Goes back to before the first row. From then on only the rows of `series` are read.
  void restart(const SeriesKey& series);
  /// Moves to the next row that has a time; false at the end.
  bool next_time();
  [[nodiscard]] RowTime row_time() const;
  [[nodiscard]] TableRow row_at(const RowTime& row_time) const;

 private:
  struct Located;
  static Located locate(const std::filesystem::path& file, const TableSearch& search);
  TimeTable(Located located, const std::filesystem::path& file, TableSearch search);

  void read_unit_rows();
  void keep_notes(std::size_t end);
  [[nodiscard]] bool has_time(const TableRow& row) const;
  [[nodiscard]] bool has_value(const TableRow& row) const;
  [[nodiscard]] bool has_reading(const TableRow& row, bool only_wanted) const;
  [[nodiscard]] bool is_faulty_row(const TableRow& row) const;
  [[nodiscard]] bool is_cut_off(const TableRow& row) const;
  [[nodiscard]] bool is_selected(const TableRow& row) const;
  bool values_resume();
  [[noreturn]] void refuse_time(const TableRow& row) const;

  TableSearch search_;
  TimeColumns times_;
  Preamble preamble_;
  std::vector<TableRow> sample_;
  std::size_t lines_;
  std::set<std::size_t> wanted_;  ///< the columns that the search was for
  std::vector<TableRow> unit_rows_;
  std::set<std::vector<std::string>> head_;  ///< the rows above the values

  std::vector<std::pair<std::size_t, std::string>> selection_;  ///< columns, and their texts
  TableRow cursor_;
  TableRow gap_;  ///< stands before the lines that follow the last row with a time
  std::vector<Preamble> notes_;
  std::size_t note_lines_ = 0;
  std::size_t noted_to_ = 0;        ///< the offset up to which they are kept
  std::size_t checked_to_ = 0;      ///< the offset up to which rows without a time may be skipped
  std::set<std::size_t> left_out_;  ///< the lines of those that have digits
};

}  // namespace tocsin

#include "io/files/records/find_table.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <tuple>

#include <fmt/core.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/text/units.hpp"
#include "io/base/time/dates.hpp"
#include "io/files/records/headings.hpp"
#include "io/files/records/time_columns.hpp"
#include "io/files/records/unit_names.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kSampleRows = 100;
constexpr std::size_t kMaxSearchBytes = 4 * kMebibyte;

bool is_numeric(std::string_view cell) { return parse_number_with_either_mark(cell).has_value(); }

std::span<const std::string> searched_cells(const TableRow& row) {
  return std::span(row.cells).first(std::min(row.cells.size(), TimeColumns::kMaxColumnsSearched));
}

/// Rows of values, and the header that was chosen for them.
struct Block {
  FoundTable table;
  bool names_time = false;
  bool names_wanted = false;
  bool has_wanted_value = false;
  std::size_t time_column = 0;
  std::size_t width = 0;  ///< of its first row
  std::size_t rows = 0;
  std::size_t end = std::string_view::npos;  ///< the offset after the last row that was seen

  [[nodiscard]] int names() const { return int{names_time} + int{names_wanted}; }
  /// Of two tables that both name the time and the values, the first is read, so that the second
  /// is refused and neither is lost in silence.
  [[nodiscard]] auto rank() const {
    return std::tuple(names(), names_wanted, names() == 2 ? ~table.header.line : rows);
  }
};

/// Searches a text as one separator splits it.
class BlockSearch {
 public:
  BlockSearch(std::string_view text, char separator, const TableSearch& search,
              const std::filesystem::path& file)
      : separator_(separator), search_(search) {
    for (TableRow row; row.next_line <= TableReader::kMaxTitleLines + kSampleRows &&
                       row.next_offset < kMaxSearchBytes && read_row(text, separator, row, file);) {
      if (!row.cells.empty()) take(row);
    }
  }

  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
  /// A header under which no row has both a date and a value.
  [[nodiscard]] std::optional<Block> last_header() const { return choose_header(std::nullopt); }

 private:
  /// The first cell that is a time, if the row is not a header with numbers for names.
  [[nodiscard]] std::optional<std::size_t> time_column_of(const TableRow& row) const {
    const auto cells = searched_cells(row);
    std::optional<std::size_t> number;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const bool date = date_form(cells[i]) != DateForm::none;
      if (date && !is_numeric(cells[i])) return i;
      if (!number && (date || (search_.elapsed_times && is_elapsed_time(cells[i])))) number = i;
    }
    const auto names_time = [](const std::string& cell) {
      return cell.size() > 1 && !is_numeric(cell) && is_time_heading(cell);
    };
    return number && cells[0] != "t" && std::ranges::none_of(cells, names_time) ? number
                                                                                : std::nullopt;
  }

  void take(const TableRow& row) {
    const auto time = row.is_comment() ? std::nullopt : time_column_of(row);
    if (!time) {
      if (!holds_values(row) || std::ranges::any_of(searched_cells(row), search_.is_wanted))
        above_.push_back(row);
      return;
    }
    const auto is_value = [](std::string_view cell) { return split_value(cell).has_value(); };
    if (std::ranges::count_if(row.cells, is_value) == int{is_value(row.cells[*time])}) return;

    const std::optional<Block> headed = choose_header(row.cells.size());
    above_.clear();
    const Block* last = blocks_.empty() ? nullptr : &blocks_.back();
    const bool goes_on =
        last != nullptr && (headed ? headed->table.header.cells == last->table.header.cells
                                   : last->names() > 0 || last->time_column == *time);
    if (!goes_on) {
      const TableRow no_header{{}, row.line, row.line, row.offset, row.offset};
      blocks_.push_back(headed.value_or(Block{{separator_, no_header}}));
      blocks_.back().time_column = *time;
      blocks_.back().width = row.cells.size();
    }
    Block& block = blocks_.back();
    const auto headings = searched_cells(block.table.header);
    for (std::size_t i = 0; i < headings.size() && block.names_wanted && !block.has_wanted_value;
         ++i)
      block.has_wanted_value =
          i != *time && is_value(row.cell(i)) && search_.is_wanted(headings[i]);
    ++block.rows;
    block.end = row.next_offset;
  }

  /// The best of the last few rows to head values that fill `width` cells.
  [[nodiscard]] std::optional<Block> choose_header(std::optional<std::size_t> width) const {
    const auto is_any_unit = [](const std::string& cell) {
      return is_unit(cell) || seconds_in(cell);
    };
    std::optional<Block> best;
    std::tuple<int, bool, bool, bool> best_rank;
    std::size_t rows_below = 0;
    for (auto row = above_.rbegin(); row != above_.rend() && rows_below <= kMaxUnitRows; ++row) {
      rows_below += row->is_comment() || !width ? 0 : 1;
      if (row->cells.size() < 2) continue;
      const auto cells = searched_cells(*row);
      const Block block{{separator_, *row},
                        std::ranges::any_of(cells, is_time_heading),
                        std::ranges::any_of(cells, search_.is_wanted)};
      const bool wide = width && row->cells.size() >= *width;
      if (block.names() == 0 && (!wide || cells[0].starts_with("# "))) continue;
      if (separator_ == ' ' && !(block.names_time && is_spaced_header(*row, width.value_or(0))))
        continue;
      const std::tuple rank(block.names() + int{wide}, !row->is_comment(),
                            std::ranges::none_of(cells, is_numeric),
                            std::ranges::none_of(cells, is_any_unit));
      if (best && rank <= best_rank) continue;
      best = block;
      best_rank = rank;
    }
    return best;
  }

  /// Any sentence or setting splits at its spaces. One heading may cover a date and a time.
  static bool is_spaced_header(const TableRow& row, std::size_t width) {
    const auto is_setting = [](const std::string& cell) {
      return cell.find_first_of(":=") != std::string::npos;
    };
    return !row.is_comment() && (row.cells.size() == width || row.cells.size() + 1 == width) &&
           std::ranges::none_of(row.cells, is_setting);
  }

  char separator_;
  const TableSearch& search_;
  std::vector<TableRow> above_;  ///< the rows of words since the last row of values
  std::vector<Block> blocks_;
};

void keep_better(std::optional<Block>& best, const Block& block) {
  if (!best || block.rank() > best->rank()) best = block;
}

/// Whether `block` has readings that would be lost among the lines above `chosen`. A table of
/// statistics names the same columns, but after one for its labels. Rows without a header, as when
/// the start of a file was cut off, are known by their shape.
bool is_earlier_part(const Block& block, const Block& chosen, const TableSearch& search) {
  const TableRow& header = block.table.header;
  if (block.table.separator != chosen.table.separator || header.line >= chosen.table.header.line)
    return false;
  if (header.cells.empty())
    return block.rows > 1 && block.time_column == chosen.time_column && block.width == chosen.width;
  return block.has_wanted_value &&
         (block.time_column == 0 || header.cell(0) == chosen.table.header.cell(0) ||
          search.is_wanted(header.cell(0)));
}

}  // namespace

bool holds_values(const TableRow& row) {
  return row.cells.size() > 1 && (row.cells[0].empty() || is_digits(row.cells[0].substr(0, 1))) &&
         std::any_of(row.cells.begin() + 1, row.cells.end(), is_numeric);
}

FoundTable find_table(std::string_view text, const TableSearch& search,
                      const std::filesystem::path& file) {
  if (trim(text).empty()) refuse_file(file, "the file is empty");
  std::optional<Block> best;
  std::optional<Block> bare_header;
  std::vector<Block> blocks;
  // The comma comes late, because it may be the decimal mark. Spaces are the last resort.
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    if (separator == ' ' && best) break;
    const BlockSearch found(text, separator, search, file);
    for (const Block& block : found.blocks()) keep_better(best, block);
    blocks.insert(blocks.end(), found.blocks().begin(), found.blocks().end());
    if (const auto header = best ? std::nullopt : found.last_header())
      keep_better(bare_header, *header);
  }
  if (!best) best = bare_header;
  if (!best) {
    refuse_file(file, fmt::format("no row in its first {} lines has both a time and a value",
                                  TableReader::kMaxTitleLines));
  }

  FoundTable& table = best->table;
  for (const Block& block : blocks) {
    if (is_earlier_part(block, *best, search)) refuse_line(file, table.header.line, kSecondTable);
  }
  const std::size_t end = std::min(best->end, table.header.next_offset + kMaxSearchBytes);
  const auto is_filled = [](const std::string& cell) {
    return is_elapsed_time(cell) || date_form(cell) != DateForm::none;
  };
  for (TableRow row = table.header; table.sample.size() < kSampleRows && row.next_offset < end &&
                                    read_row(text, table.separator, row, file);) {
    if (row.cells.size() > 1 && !row.is_comment() && row.cells != table.header.cells &&
        std::ranges::any_of(searched_cells(row), is_filled))
      table.sample.push_back(row);
  }
  return table;
}

}  // namespace tocsin

#include "io/files/terrain/sms_2dm.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <set>
#include <span>
#include <utility>

#include <fmt/core.h>

#include "io/base/text/encoding.hpp"
#include "io/base/text/file.hpp"
#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMaxBytes = 2047 * kMebibyte;

/// One line, read a word at a time.
class Card {
 public:
  Card(std::string_view text, const std::filesystem::path& file, std::uint32_t line)
      : rest_(text), file_(file), line_(line) {}

  std::string_view word() {
    const auto is_space = [](char letter) { return letter == ' ' || letter == '\t'; };
    const auto start = std::ranges::find_if_not(rest_, is_space);
    const auto end = std::find_if(start, rest_.end(), is_space);
    rest_ = {end, rest_.end()};
    return {start, end};
  }

  double number(std::string_view what) {
    const std::string_view text = word();
    const std::optional<double> value = parse_number(text);
    if (!value) refuse_word(text, what);
    return *value;
  }

  std::int32_t id(std::string_view what) {
    const std::string_view text = word();
    std::int32_t value = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || stop != text.data() + text.size() || value < 0)
      refuse_word(text, what);
    return value;
  }

  [[nodiscard]] std::uint32_t line() const { return line_; }
  [[noreturn]] void refuse(std::string_view cause) const { refuse_line(file_, line_, cause); }

 private:
  [[noreturn]] void refuse_word(std::string_view text, std::string_view what) const {
    if (text.empty()) refuse(fmt::format("the line ends before {}; is the file cut off?", what));
    refuse(fmt::format("expected {}, found {}", what, in_quotes(text)));
  }

  std::string_view rest_;
  const std::filesystem::path& file_;
  std::uint32_t line_;
};

struct NodeLabel {
  std::int32_t id = 0;
  NodeIndex index = kNone;
  std::uint32_t line = 0;
};

/// The mesh as the file has it: the cells hold node ids, not yet indices.
struct Cards {
  std::vector<Node> nodes;
  std::vector<NodeLabel> labels;
  std::vector<Corners> cells;
  std::vector<std::uint32_t> cell_lines;
  /// The first decimal after each cell's nodes, or else the number after its material, or NaN.
  /// BASEMENT puts the bed's height there.
  std::vector<double> cell_values;
  bool any_decimal_value = false;  ///< so the values are not a second material
  bool nodes_have_heights = true;
};

void read_node(Card& card, Cards& cards) {
  const auto index = static_cast<NodeIndex>(cards.nodes.size());
  cards.labels.push_back({card.id("the node's number"), index, card.line()});
  const Point position{card.number("the node's x"), card.number("the node's y")};
  if (index == 0) cards.nodes_have_heights = !Card(card).word().empty();
  const bool has_height = cards.nodes_have_heights || !Card(card).word().empty();
  cards.nodes.push_back({position, has_height ? card.number("the node's height") : 0});
}

/// A quadratic cell lists a mid-side node after each corner: its `stride` is 2.
void read_cell(Card& card, int sides, int stride, bool centre_node, Cards& cards) {
  if (cards.cells.size() == kMaxCells) card.refuse(fmt::format("more than {} cells", kMaxCells));
  card.id("the cell's number");
  Corners corners{kNone, kNone, kNone, kNone};
  for (int k = 0; k < sides * stride; ++k) {
    const std::int32_t node = card.id("a node number");
    if (k % stride == 0) corners[k / stride] = node;
  }
  cards.cells.push_back(corners);
  cards.cell_lines.push_back(card.line());
  if (centre_node) card.word();
  double& value = cards.cell_values.emplace_back(NAN);
  for (int i = 0; true; ++i) {
    const std::string_view word = card.word();
    if (word.empty()) return;
    const bool decimal = word.find_first_of(".eE") != std::string_view::npos;
    if (decimal || i == 1) value = parse_number(word).value_or(NAN);
    if (!decimal || std::isnan(value)) continue;
    cards.any_decimal_value = true;
    return;
  }
}

Cards read_cards(const std::filesystem::path& file) {
  const Text text = read_text(file, kMaxBytes);
  Cards cards;
  std::string_view rest = text.content;
  for (std::uint32_t line = 1; !rest.empty(); ++line) {
    const std::size_t end = std::min(rest.find('\n'), rest.size());
    Card card(rest.substr(0, end), file, line);
    rest.remove_prefix(std::min(end + 1, rest.size()));

    const std::string name = lower_case(card.word());
    if (name == "nd") {
      read_node(card, cards);
    } else if (name == "e3t" || name == "e6t") {
      read_cell(card, 3, name == "e3t" ? 1 : 2, false, cards);
    } else if (name == "e4q" || name == "e8q" || name == "e9q") {
      read_cell(card, 4, name == "e4q" ? 1 : 2, name == "e9q", cards);
    }
  }
  if (cards.cells.empty()) {
    refuse_file(file, "no cells (E3T or E4Q cards): the file is cut off or is not a 2DM mesh");
  }
  return cards;
}

void resolve_node_ids(Cards& cards, const std::filesystem::path& file) {
  std::vector<NodeLabel> labels = std::move(cards.labels);
  std::ranges::stable_sort(labels, {}, &NodeLabel::id);
  if (const auto duplicate = std::ranges::adjacent_find(labels, {}, &NodeLabel::id);
      duplicate != labels.end()) {
    refuse_line(
        file, duplicate[1].line,
        fmt::format("node {} was already defined on line {}", duplicate->id, duplicate->line));
  }
  const auto find = [&](std::int32_t id) {
    const auto guess = static_cast<std::size_t>(id - 1);  // right unless the numbering has gaps
    if (guess < labels.size() && labels[guess].id == id) return labels[guess].index;
    const auto found = std::ranges::lower_bound(labels, id, {}, &NodeLabel::id);
    return found != labels.end() && found->id == id ? found->index : kNone;
  };
  for (std::size_t cell = 0; cell < cards.cells.size(); ++cell) {
    for (NodeIndex& corner : cards.cells[cell]) {
      if (corner == kNone) continue;
      const std::int32_t id = std::exchange(corner, find(corner));
      if (corner != kNone) continue;
      refuse_line(
          file, cards.cell_lines[cell],
          fmt::format("the cell names node {}, which no ND card defines; is the file cut off?",
                      id));
    }
  }
}

/// Whether the heights are on the cells. A few whole numbers are a second material.
bool has_cell_heights(const Cards& cards) {
  constexpr std::size_t kMostMaterials = 8;
  const auto has_height = [](const Node& node) { return node.bed_m != 0; };
  if (std::ranges::any_of(cards.nodes, has_height)) return false;
  std::set<double> values;
  for (const double value : cards.cell_values) {
    if (!std::isnan(value) && values.size() <= kMostMaterials) values.insert(value);
  }
  return cards.any_decimal_value || values.size() > kMostMaterials;
}

/// Gives the nodes the heights whose means over the cells are nearest to the cells' own. A node
/// stays between the heights of the cells round it, so that a step makes no pit.
void move_heights_to_nodes(Cards& cards, const std::filesystem::path& file) {
  constexpr int kSweeps = 20;
  struct Fan {
    double lowest_m = INFINITY;
    double highest_m = -INFINITY;
    double misfit_m = 0;
    int cells = 0;
  };
  const auto nodes_of = [&](std::size_t cell) {
    return std::span(cards.cells[cell].data(), cards.cells[cell][3] == kNone ? 3 : 4);
  };
  std::vector<Fan> fans(cards.nodes.size());
  for (std::size_t cell = 0; cell < cards.cells.size(); ++cell) {
    const double bed_m = cards.cell_values[cell];
    if (!(std::abs(bed_m) <= 9000)) {
      refuse_line(file, cards.cell_lines[cell],
                  "the bed's heights follow the cells' materials, but this cell has none, or one "
                  "that means no data");
    }
    for (const NodeIndex node : nodes_of(cell)) {
      Fan& fan = fans[node];
      fan = {std::min(fan.lowest_m, bed_m), std::max(fan.highest_m, bed_m), 0, fan.cells + 1};
    }
  }
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (std::size_t cell = 0; cell < cards.cells.size(); ++cell) {
      const auto nodes = nodes_of(cell);
      double misfit_m = cards.cell_values[cell];
      for (const NodeIndex node : nodes)
        misfit_m -= cards.nodes[node].bed_m / static_cast<double>(nodes.size());
      for (const NodeIndex node : nodes) fans[node].misfit_m += misfit_m;
    }
    for (std::size_t node = 0; node < fans.size(); ++node) {
      Fan& fan = fans[node];
      if (fan.cells == 0) continue;
      double& bed_m = cards.nodes[node].bed_m;
      bed_m = std::clamp(bed_m + std::exchange(fan.misfit_m, 0) / fan.cells, fan.lowest_m,
                         fan.highest_m);
    }
  }
}

}  // namespace

Mesh read_2dm(const std::filesystem::path& file) {
  Cards cards = read_cards(file);
  resolve_node_ids(cards, file);
  if (has_cell_heights(cards)) move_heights_to_nodes(cards, file);
  cards.cell_values = {};
  try {
    return {std::move(cards.nodes), std::move(cards.cells)};
  } catch (const BadCell& fault) {
    refuse_line(file, cards.cell_lines[fault.cell], fault.what());
  }
}

}  // namespace tocsin

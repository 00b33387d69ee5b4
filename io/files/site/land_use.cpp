#include "io/files/site/land_use.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/core.h>

#include "engine/core/format.hpp"
#include "io/base/text/file.hpp"
#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/text/table.hpp"

namespace tocsin {
namespace {

using ClassTable = std::map<int, float>;

constexpr std::size_t kMaxClasses = 100'000;
constexpr double kLargestClass = 1 << 24;  // a float holds every whole number up to here

/// From Deltares' HydroMT-SFINCS, esa_worldcover_mapping.csv.
ClassTable worldcover() {
  return {{10, 0.12F}, {20, 0.05F}, {30, 0.034F}, {40, 0.037F}, {50, 0.1F},    {60, 0.023F},
          {70, 0.01F}, {80, 0.02F}, {90, 0.035F}, {95, 0.07F},  {100, 0.025F}, {0, NAN}};
}

/// The values that the NRCS in Kansas uses for dam breaches (2016). It has none for ice (12) or for
/// Alaska's classes (51, 72 to 74), which take those of barren land, shrubs and grassland.
ClassTable nlcd() {
  return {{11, 0.04F},  {12, 0.025F}, {21, 0.04F},  {22, 0.1F},   {23, 0.08F}, {24, 0.15F},
          {31, 0.025F}, {41, 0.16F},  {42, 0.16F},  {43, 0.16F},  {51, 0.1F},  {52, 0.1F},
          {71, 0.035F}, {72, 0.035F}, {73, 0.035F}, {74, 0.035F}, {81, 0.03F}, {82, 0.035F},
          {90, 0.12F},  {95, 0.07F},  {0, NAN},     {250, NAN},   {255, NAN}};
}

/// Each class takes the value of the NLCD class that is most like it. CORINE's rasters hold either
/// the three-digit codes, or their ranks from 1 to 44.
ClassTable corine() {
  const std::map<int, int> like{
      {111, 24}, {112, 22}, {121, 24}, {122, 21}, {123, 23}, {124, 21}, {131, 31}, {132, 31},
      {133, 31}, {141, 21}, {142, 21}, {211, 82}, {212, 82}, {213, 82}, {221, 52}, {222, 52},
      {223, 52}, {231, 81}, {241, 82}, {242, 82}, {243, 82}, {244, 52}, {311, 41}, {312, 42},
      {313, 43}, {321, 71}, {322, 52}, {323, 52}, {324, 52}, {331, 31}, {332, 31}, {333, 31},
      {334, 31}, {335, 12}, {411, 95}, {412, 95}, {421, 95}, {422, 11}, {423, 31}, {511, 11},
      {512, 11}, {521, 11}, {522, 11}, {523, 11}};
  const ClassTable values = nlcd();
  ClassTable table;
  int rank = 0;
  for (const auto& [code, other] : like) table[code] = table[++rank] = values.at(other);
  for (const int unclassified : {0, 48, 49, 50, 128, 255, 990, 995, 999}) table[unclassified] = NAN;
  return table;
}

std::optional<ClassTable> built_in(const std::string& name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  if (letters == "worldcover" || letters == "esaworldcover" || letters == "esa")
    return worldcover();
  if (letters == "nlcd") return nlcd();
  if (letters == "corine" || letters == "clc") return corine();
  return std::nullopt;
}

bool is_class(double value) {
  return std::abs(value) <= kLargestClass && value == std::floor(value);
}

/// Returns what is wrong with the entry, if it cannot be added.
std::optional<std::string> add_class(ClassTable& table, std::optional<double> code,
                                     std::string_view written, std::optional<double> manning) {
  if (!code || !is_class(*code)) return "a class is a whole number, not " + in_quotes(written);
  if (!manning || !(*manning >= 0 && *manning <= 1))
    return fmt::format("class {} needs a Manning's n from 0 to 1", *code);
  if (table.size() == kMaxClasses)
    return fmt::format("there are more than {} classes", kMaxClasses);
  if (!table.emplace(static_cast<int>(*code), static_cast<float>(*manning)).second)
    return fmt::format("class {} is given twice", *code);
  return std::nullopt;
}

}  // namespace

LandUseTable::LandUseTable(const Setting& classes, const std::filesystem::path& file,
                           std::vector<std::filesystem::path>& sources)
    : name_("terrain.manning_classes") {
  if (classes.kind == Setting::Kind::table) {
    for (const Setting& entry : classes.items) {
      const bool number = entry.kind == Setting::Kind::number;
      if (const auto fault = add_class(manning_, parse_number(entry.key), entry.key,
                                       number ? std::optional(entry.number) : std::nullopt))
        entry.refuse(name_ + ": " + *fault);
    }
  } else if (auto table = built_in(classes.text)) {
    name_ = "the table " + in_quotes(classes.text);
    manning_ = std::move(*table);
  } else if (is_regular_file(file)) {
    name_ = file.string();
    read_file(sources.emplace_back(file));
  } else {
    classes.refuse(name_ + R"( needs a table such as { 10 = 0.12 }, a CSV file, "worldcover", )" +
                   R"("nlcd" or "corine")" +
                   (file.empty() ? "" : "; there is no file " + in_quotes(file.string())));
  }
}

void LandUseTable::read_file(const std::filesystem::path& file) {
  const ColumnNames codes{"class", "code", "value", "id", "landuse", "land_use", "gridcode"};
  const ColumnNames values{"manning",   "n",           "manning_n",  "mannings_n",
                           "manningsn", "manning's n", "mannings n", "roughness"};
  TableReader table(file, {codes, values});
  const std::size_t code = table.column(codes).value_or(0);
  const std::size_t value = table.column(values).value_or(0);
  while (table.next_row()) {
    // An n is under 1, so its comma can only be a decimal mark.
    std::string manning(table.cell(value));
    std::ranges::replace(manning, ',', '.');
    if (const auto fault =
            add_class(manning_, table.number(code), table.cell(code), parse_number(manning)))
      table.refuse(*fault);
  }
}

void LandUseTable::apply(Raster& classes, const std::filesystem::path& file) const {
  constexpr std::size_t kMaxNamed = 100;
  std::map<int, Pixel> unknown;
  for (Pixel pixel = 0; pixel < classes.size(); ++pixel) {
    float& value = classes.values[pixel];
    if (std::isnan(value)) continue;
    if (!is_class(value)) {
      refuse_file(file, fmt::format("it holds {} at {}, but classes are whole numbers; if it holds "
                                    "Manning's n, leave out terrain.manning_classes",
                                    value, to_string(classes.centre(pixel))));
    }
    const auto found = manning_.find(static_cast<int>(value));
    if (found != manning_.end()) {
      value = found->second;
    } else if (unknown.size() < kMaxNamed) {
      unknown.try_emplace(static_cast<int>(value), pixel);
    }
  }
  if (unknown.empty()) return;
  std::vector<std::string> names;
  names.reserve(unknown.size());
  for (const auto& entry : unknown) names.push_back(std::to_string(entry.first));
  refuse_file(file, fmt::format("{} has no Manning's n for class {}; class {} is at {}", name_,
                                abbreviated_list(names), names[0],
                                to_string(classes.centre(unknown.begin()->second))));
}

}  // namespace tocsin

#include "io/files/site/keys.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "io/base/text/strings.hpp"

namespace tocsin {
namespace {

using Kind = Setting::Kind;
using Words = std::vector<std::string>;

struct TableSchema {
  std::string name;
  bool repeated = false;
  Words keys;
};

const std::vector<TableSchema>& site_schema() {
  static const std::vector<TableSchema> known{
      {"site", false, {"id", "name", "crs", "time_zone"}},
      {"terrain",
       false,
       {"file", "manning", "manning_classes", "cell_size", "cells", "crs", "height_unit",
        "valid_range"}},
      {"dam", false, {"type", "line", "crest_level", "warn_freeboard", "clear_freeboard"}},
      {"reservoir",
       false,
       {"point", "level", "level_range", "max_release", "volume", "storage", "inflow", "release",
        "max_inflow", "routing"}},
      {"spillway", true, {"crest_level", "width", "coefficient", "rating"}},
      {"river", false, {"discharge"}},
      {"breach",
       false,
       {"kind", "width", "floor", "time", "curve", "collapse_time", "start", "erodibility",
        "outflow"}},
      {"tributary", true, {"position", "discharge"}},
      {"downstream_dam",
       true,
       {"id", "type", "line", "crest_level", "fails_at", "reservoir", "spillway", "breach"}},
      {"barrier", true, {"line", "file", "crest_level"}},
      {"opening", true, {"line", "width", "height", "invert_level", "length", "manning"}},
      {"section", true, {"id", "line"}},
      {"sheets", false, {"paper", "units", "scale", "base_map", "title", "other_scenario"}},
      {"library", false, {"breaches"}},
      {"water", true, {"level", "point", "polygon", "circle", "mound"}},
      {"boundary", true, {"line", "kind", "value"}},
      {"forecast",
       false,
       {"horizon", "scheme", "limiter", "gradient", "arrival_depth", "series_interval", "stepping",
        "start"}},
      {"places", false, {"file", "layer", "id_field", "name_field", "population_field"}},
      {"buildings",
       false,
       {"file", "layer", "id_field", "name_field", "population_field", "occupants"}},
      {"roads", false, {"file", "layer", "id_field", "name_field"}},
      {"population", false, {"file", "layer", "population_field", "unit"}},
      {"warning", false, {"with_station", "without_station"}},
      {"sensor",
       true,
       {"id", "kind", "position", "noise", "scale", "offset", "column", "unit", "reads", "topic",
        "value_path", "time_path", "series", "valid_range"}}};
  return known;
}

bool has(const Words& words, const std::string& word) {
  return std::ranges::count(words, word) > 0;
}

/// "table.key" for the first table that has `key`, or "" if none does.
std::string full_key_name(const std::string& key) {
  for (const TableSchema& table : site_schema()) {
    if (has(table.keys, key)) return table.name + "." + key;
  }
  return "";
}

std::string nearest_key(const TableSchema& table, const std::string& key) {
  const std::string nearest = nearest_word(key, table.keys);
  const bool alike = nearest.find(key) != std::string::npos;
  return alike || full_key_name(key).empty() ? table.name + "." + nearest : full_key_name(key);
}

[[noreturn]] void refuse_unknown(const Setting& setting) {
  Words names;
  for (const TableSchema& table : site_schema()) names.push_back(table.name);
  const bool is_table = setting.kind == Kind::table ||
                        (!setting.items.empty() && setting.items[0].kind == Kind::table);
  const std::string home = is_table ? "" : full_key_name(setting.key);
  setting.refuse(fmt::format("unknown {} {}; the nearest known one is \"{}\"",
                             is_table ? "table" : "key", in_quotes(setting.key),
                             home.empty() ? nearest_word(setting.key, names) : home));
}

[[noreturn]] void refuse_form(const Setting& setting, const TableSchema& table) {
  setting.refuse(fmt::format(fmt::runtime(table.repeated ? "{0} must be written as [[{0}]] tables"
                                                         : "{0} must be one table, written [{0}]"),
                             table.name));
}

const TableSchema* schema_of(const std::string& name) {
  const auto table = std::ranges::find(site_schema(), name, &TableSchema::name);
  return table == site_schema().end() ? nullptr : &*table;
}

void check_members(const Setting& entry, const TableSchema& table) {
  static const TableSchema series_file{
      "series", false, {"file", "column", "series", "unit", "date_order"}};
  if (entry.kind != Kind::table) refuse_form(entry, table);
  for (const Setting& member : entry.items) {
    const std::string name = table.name + "." + member.key;
    if (!has(table.keys, member.key)) {
      member.refuse(fmt::format("unknown key {}; the nearest known one is \"{}\"", in_quotes(name),
                                nearest_key(table, member.key)));
    }
    // Their keys are the user's classes and headings.
    if (name == "terrain.manning_classes" || member.key == "series") continue;
    // A downstream dam has tables of its own. Any other inner table says where a series is.
    const TableSchema* inner = table.name == "downstream_dam" ? schema_of(member.key) : nullptr;
    if (inner != nullptr && inner->repeated && member.kind == Kind::list) {
      for (const Setting& item : member.items) check_members(item, *inner);
    } else if (inner != nullptr || member.kind == Kind::table) {
      check_members(member, inner != nullptr ? *inner : series_file);
    }
  }
}

}  // namespace

bool is_array_of_tables(const std::string& name) {
  const TableSchema* table = schema_of(name);
  return table != nullptr && table->repeated;
}

void check_keys(const Setting& root) {
  for (const Setting& setting : root.items) {
    const TableSchema* table = schema_of(setting.key);
    if (table == nullptr) refuse_unknown(setting);
    if (!table->repeated) {
      check_members(setting, *table);
    } else if (setting.kind == Kind::list) {
      for (const Setting& entry : setting.items) check_members(entry, *table);
    } else {
      refuse_form(setting, *table);
    }
  }
}

}  // namespace tocsin

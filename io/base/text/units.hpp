#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tocsin {

inline constexpr double kUsFootM = 1200.0 / 3937;

/// A unit of length, or of pressure as a head of fresh water.
struct LevelUnit {
  std::string name;
  double metres = 1;
  std::vector<std::string> other_names;
  bool pressure = false;
};

const std::vector<LevelUnit>& level_units();

/// The first unit that a word of `text` names, as in "Depth, feet"; null if there is none.
const LevelUnit* unit_named_in(std::string_view text);

/// The seconds in a unit of time such as "min" or "Hours"; nothing if `name` is not one.
std::optional<double> seconds_in(std::string_view name);

/// True of "m3" and "acre-ft", in which a meter gives its total.
bool is_volume_unit(std::string_view name);

/// The m³/s in a unit of discharge such as "cfs", "ML/d" or "m3 s-1"; nothing if `name` is not one.
std::optional<double> discharge_in(std::string_view name);

}  // namespace tocsin

#include "io/base/text/units.hpp"

#include <algorithm>
#include <initializer_list>
#include <sstream>

#include "io/base/text/strings.hpp"

namespace tocsin {
namespace {

constexpr double kCubicFoot = 0.3048 * 0.3048 * 0.3048;
constexpr double kUsGallon = 3.785411784e-3;

struct Unit {
  std::string_view names;  ///< each between spaces
  double in_si;
};

std::optional<double> look_up(const std::string& name, std::initializer_list<Unit> units) {
  if (name.find(' ') != std::string::npos) return std::nullopt;
  for (const Unit& unit : units) {
    if (unit.names.find(" " + name + " ") != std::string_view::npos) return unit.in_si;
  }
  return std::nullopt;
}

std::optional<double> cubic_metres_in(const std::string& name) {
  return look_up(name, {{" m3 m³ cum cubicmetre cubicmetres cubicmeter cubicmeters ", 1},
                        {" ft3 ft³ cf cuft cubicfeet ", kCubicFoot},
                        {" l litres liters ", 1e-3},
                        {" ml megalitres megaliters ", 1e3},
                        {" gal gallons ", kUsGallon},
                        {" af acft acreft acrefeet ", 43560 * kCubicFoot}});
}

std::string without_marks(std::string_view name) {
  std::string text = lower_case(name);
  std::erase_if(
      text, [](char c) { return std::string_view(" _^*.-").find(c) != std::string_view::npos; });
  return text;
}

}  // namespace

const std::vector<LevelUnit>& level_units() {
  constexpr double kMetresPerPascal = 1 / 9806.65;
  static const std::vector<LevelUnit> units{
      {"m", 1, {"metre", "metres", "meter", "meters", "mètres", "metros", "mh2o"}},
      {"cm", 0.01, {"centimetre", "centimetres", "centimeter", "centimeters", "cmh2o"}},
      {"mm", 0.001, {"millimetre", "millimetres", "millimeter", "millimeters", "mmh2o"}},
      {"ft", 0.3048, {"foot", "feet", "pies", "pieds", "fuß", "fth2o"}},
      {"in", 0.0254, {"inch", "inches", "inh2o"}},
      {"psi", 6894.757 * kMetresPerPascal, {"psia", "psig"}, true},
      {"kpa", 1e3 * kMetresPerPascal, {}, true},
      {"mbar", 100 * kMetresPerPascal, {"hpa", "millibar", "millibars"}, true},
      {"bar", 1e5 * kMetresPerPascal, {}, true},
      {"mmhg", 133.3224 * kMetresPerPascal, {}, true},
      {"inhg", 3386.389 * kMetresPerPascal, {}, true}};
  return units;
}

const LevelUnit* unit_named_in(std::string_view text) {
  std::string letters = lower_case(text);
  std::ranges::replace_if(
      letters,
      [](char c) { return std::string_view(",:()[]\t").find(c) != std::string_view::npos; }, ' ');
  std::istringstream words(letters);
  for (std::string word; words >> word;) {
    if (word == "in" && trim(letters) != word) continue;  // "in feet"
    for (const LevelUnit& unit : level_units()) {
      if (word == unit.name || std::ranges::count(unit.other_names, word) > 0) return &unit;
    }
  }
  return nullptr;
}

std::optional<double> seconds_in(std::string_view name) {
  return look_up(lower_case(name), {{" s sec secs second seconds secondes segundos sekunden ", 1},
                                    {" min mins minute minutes minuten minutos ", 60},
                                    {" h hr hrs hour hours heures horas stunden std ", 3600},
                                    {" d day days jours días dias tage ", 86400}});
}

bool is_volume_unit(std::string_view name) {
  const std::string text = without_marks(name);
  return cubic_metres_in(text) || text == "hm3" || text == "mcm";
}

std::optional<double> discharge_in(std::string_view name) {
  std::string text = without_marks(name);
  const auto named = look_up(text, {{" cms cumec cumecs ", 1},
                                    {" cfs cusec cusecs ", kCubicFoot},
                                    {" kcfs ", 1e3 * kCubicFoot},
                                    {" gpm usgpm ", kUsGallon / 60},
                                    {" gph ", kUsGallon / 3600},
                                    {" gpd ", kUsGallon / 86400},
                                    {" mgd ", 1e6 * kUsGallon / 86400}});
  if (named) return named;
  // Otherwise it is a volume and a time, as in "m3/s", "m3ps" and "m3 s-1".
  for (const std::string_view power : {"1", "⁻¹"}) {
    if (text.ends_with(power)) text.resize(text.size() - power.size());
  }
  constexpr std::size_t kLongestVolume = 11;
  for (std::size_t split = 1; split < text.size() && split <= kLongestVolume; ++split) {
    const auto volume = cubic_metres_in(text.substr(0, split));
    if (!volume) continue;
    for (const std::string_view per : {"/", "per", "p", "·", ""}) {
      if (text.compare(split, per.size(), per) != 0) continue;
      if (const auto time = seconds_in(text.substr(split + per.size()))) return *volume / *time;
    }
  }
  return std::nullopt;
}

}  // namespace tocsin

#include "engine/station/words.hpp"

#include <array>
#include <cmath>
#include <cstdio>

namespace tocsin {

std::string metres(double length_m) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), std::abs(length_m) < 1e9 ? "%.2f m" : "%.3g m", length_m);
  return text.data();
}

std::string roughly(double value) {
  const double unit = std::pow(10, std::max(std::floor(std::log10(std::max(value, 1.0))) - 1, 0.0));
  return std::to_string(std::llround(std::round(value / unit) * unit));
}

std::string duration_in_words(double duration_s) {
  if (duration_s < 120) return std::to_string(std::llround(duration_s)) + " s";
  if (duration_s < 7200) return std::to_string(std::llround(duration_s / 60)) + " min";
  return std::to_string(std::llround(duration_s / 3600)) + " h";
}

std::string compact_time(Time time) {
  const auto day = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::year_month_day date(day);
  const auto second = static_cast<int>(seconds_between(day, time));
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%04d%02u%02uT%02d%02d%02dZ",
                static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                static_cast<unsigned>(date.day()), second / 3600, second / 60 % 60, second % 60);
  return text.data();
}

std::string level_in_words(AlertLevel level) {
  constexpr std::array kLevels{"STANDBY", "POTENTIAL FAILURE", "FAILURE", "ALL CLEAR"};
  return kLevels[static_cast<std::size_t>(level)];
}

std::string health_in_words(Health health) {
  constexpr std::array kHealths{"GOOD", "SUSPECT", "BAD", "SILENT"};
  return kHealths[static_cast<std::size_t>(health)];
}

std::string hazard_in_words(Hazard hazard) {
  constexpr std::array kHazards{"",
                                "safe, as a rule",
                                "unsafe for small cars",
                                "unsafe for cars, children",
                                "unsafe for everyone",
                                "weak buildings may fall",
                                "any building may fall"};
  return kHazards[static_cast<std::size_t>(hazard)];
}

std::string hazard_name(Hazard hazard) {
  if (hazard == Hazard::none) return "";
  return {'H', static_cast<char>('0' + static_cast<int>(hazard))};
}

const std::string& name_of(const PlaceForecast& place) {
  return place.name.empty() ? place.id : place.name;
}

const std::string& site_name_of(const Alert& alert) {
  return alert.site_name.empty() ? alert.site_id : alert.site_name;
}

std::string headline(const Alert& alert) {
  std::string text = (alert.exercise ? "EXERCISE: " : "") + level_in_words(alert.level);
  if (alert.level == AlertLevel::all_clear) return text;
  return text + (alert.basis == Basis::live ? " (live forecast)" : " (from the library)");
}

}  // namespace tocsin

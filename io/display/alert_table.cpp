#include "io/display/alert_table.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "engine/station/words.hpp"
#include "io/records/dates.hpp"
#include "io/text/strings.hpp"

namespace tocsin {
namespace {

/// In the order of Hazard.
constexpr std::array kHazards{"",
                              "H1 safe, as a rule",
                              "H2 unsafe for small cars",
                              "H3 unsafe for cars and children",
                              "H4 unsafe for everyone",
                              "H5 weak buildings may fall",
                              "H6 any building may fall"};

std::string name_of(const PlaceForecast& place) {
  return printable(place.name.empty() ? place.id : place.name);
}

std::string time_of_day(Time time) {
  const std::string text = rfc3339(time);
  return text.substr(text.find('T') + 1, 8);
}

std::string time_left(Time from, Time to) {
  const auto left = std::chrono::floor<std::chrono::seconds>(to - from).count();
  return left <= 0 ? "now" : fmt::format("{} min {:02} s", left / 60, left % 60);
}

std::string rows(const Alert& alert) {
  std::multimap<Time, const PlaceForecast*> reached;
  std::string spared;
  std::size_t width = 5;
  for (const PlaceForecast& place : alert.places) {
    if (place.arrival) {
      reached.emplace(place.arrival->earliest, &place);
      width = std::max(width, std::min<std::size_t>(name_of(place).size(), 40));
    } else {
      spared += (spared.empty() ? "" : ", ") + name_of(place);
    }
  }
  const auto row = [&](const auto&... cells) {
    return fmt::format("  {1:<{0}}  {2:>12}  {3:<8}  {4:<8}  {5:<18}  {6}\n", width, cells...);
  };
  std::string text = row("place", "time left", "earliest", "likely", "depth, m", "hazard");
  for (const auto& [earliest, place] : reached) {
    const auto& [depth_m, low_m, high_m] = place->max_depth_m;
    text += row(name_of(*place), time_left(alert.issued_at, earliest), time_of_day(earliest),
                time_of_day(place->arrival.value_or(TimeRange{}).best),
                fmt::format("{:4.1f} ({:.1f}-{:.1f})", depth_m, low_m, high_m),
                kHazards[static_cast<std::size_t>(place->hazard)]);
  }
  return spared.empty() ? text : text + "  Not expected to flood: " + spared + "\n";
}

}  // namespace

std::string alert_table(const Alert& alert) {
  std::string text =
      fmt::format("=== {} at {} ===\n{}\nIssued {}", headline(alert), printable(alert.site_id),
                  printable(alert.reason), rfc3339(alert.issued_at));
  if (alert.overtopping_time) {
    text += ", at the crest about " + time_of_day(*alert.overtopping_time);
  } else if (alert.failure_time && is_alarm(alert.level)) {
    text += ", began about " + time_of_day(*alert.failure_time);
  }
  text += ", valid until " + time_of_day(alert.expires_at) + ". Times are UTC.\n";
  if (alert.level != AlertLevel::all_clear) text += rows(alert);
  if (alert.exercise) text += "=== EXERCISE: this is not a real event ===\n";
  return text;
}

}  // namespace tocsin

#include "io/base/time/zones.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include <date/tz.h>

#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"

namespace tocsin {
namespace {

struct Abbreviation {
  std::string_view name;
  double east_h = 0;
  const char* region = nullptr;  ///< for summer time: what a pair such as "PST/PDT" means
};

// Those with several meanings in wide use, such as IST, are left to the site's region.
constexpr auto kAbbreviations = std::to_array<Abbreviation>({
    {"hst", -10},
    {"akst", -9},
    {"akdt", -8, "America/Anchorage"},
    {"pst", -8},
    {"pdt", -7, "America/Los_Angeles"},
    {"mst", -7},
    {"mdt", -6, "America/Denver"},
    {"cst", -6},
    {"cdt", -5, "America/Chicago"},
    {"est", -5},
    {"edt", -4, "America/New_York"},
    {"ast", -4},
    {"adt", -3, "America/Halifax"},
    {"nst", -3.5},
    {"ndt", -2.5, "America/St_Johns"},
    {"brt", -3},
    {"bst", 1, "Europe/London"},
    {"wet", 0},
    {"west", 1, "Europe/Lisbon"},
    {"cet", 1},
    {"met", 1},
    {"mez", 1},
    {"cest", 2, "Europe/Paris"},
    {"mesz", 2, "Europe/Berlin"},
    {"eet", 2},
    {"eest", 3, "Europe/Athens"},
    {"wat", 1},
    {"cat", 2},
    {"sast", 2},
    {"eat", 3},
    {"msk", 3},
    {"pkt", 5},
    {"npt", 5.75},
    {"ict", 7},
    {"wib", 7},
    {"wita", 8},
    {"hkt", 8},
    {"sgt", 8},
    {"awst", 8},
    {"jst", 9},
    {"kst", 9},
    {"acst", 9.5},
    {"acdt", 10.5, "Australia/Adelaide"},
    {"aest", 10},
    {"aedt", 11, "Australia/Sydney"},
    {"nzst", 12},
    {"nzdt", 13, "Pacific/Auckland"},
});

/// The names that Windows gives loggers' programs, before "Standard Time" or "Daylight Time".
constexpr auto kLongNames = std::to_array<std::array<std::string_view, 3>>({
    {"hawaiian", "HST", "HST"},
    {"alaskan", "AKST", "AKDT"},
    {"alaska", "AKST", "AKDT"},
    {"pacific", "PST", "PDT"},
    {"mountain", "MST", "MDT"},
    {"us mountain", "MST", "MDT"},
    {"central", "CST", "CDT"},
    {"eastern", "EST", "EDT"},
    {"atlantic", "AST", "ADT"},
    {"gmt", "GMT", "BST"},
    {"british", "GMT", "BST"},
    {"w. europe", "CET", "CEST"},
    {"romance", "CET", "CEST"},
    {"central europe", "CET", "CEST"},
    {"central european", "CET", "CEST"},
    {"aus eastern", "AEST", "AEDT"},
    {"new zealand", "NZST", "NZDT"},
});

constexpr std::string_view kLowerLetters = "abcdefghijklmnopqrstuvwxyz";

const Abbreviation* find_abbreviation(std::string_view lower) {
  const auto* found = std::ranges::find(kAbbreviations, lower, &Abbreviation::name);
  return found == kAbbreviations.end() ? nullptr : found;
}

const date::time_zone* find_region(std::string_view name) {
  try {
    return date::locate_zone(std::string(name));
  } catch (const std::runtime_error&) {
    return nullptr;
  }
}

std::chrono::minutes in_minutes(double hours) {
  return std::chrono::minutes(std::lround(60 * hours));
}

/// Of "z", "utc", "gmt+1", "utc+5.5", "-0600" and "-06:00:00".
std::optional<std::chrono::minutes> written_offset(std::string_view lower) {
  const bool named = lower.starts_with("utc") || lower.starts_with("gmt");
  if (named || lower.starts_with('z')) {
    lower = trim(lower.substr(named ? 3 : 1));
    if (lower.empty()) return std::chrono::minutes(0);
  }
  if (!lower.starts_with('+') && !lower.starts_with('-')) return std::nullopt;
  const int sign = lower[0] == '-' ? -1 : 1;
  std::string clock(trim(lower.substr(1)));
  if (clock.find_first_not_of("0123456789:.") != std::string::npos) return std::nullopt;
  if (clock.size() == 8 && clock.ends_with(":00")) clock.resize(5);
  if (clock.size() > 2 && clock.find_first_of(":.") == std::string::npos)
    clock.insert(clock.size() - 2, ":");
  const std::size_t colon = clock.find(':');
  const auto hour = parse_number(clock.substr(0, colon));
  const auto minute = parse_number(colon == std::string::npos ? "0" : clock.substr(colon + 1));
  // "+5.30" may mean five and a half hours, so a fraction must be whole quarters.
  if (!hour || !minute || *hour >= 24 || *minute >= 60 || std::fmod(*hour, 0.25) != 0)
    return std::nullopt;
  return sign * in_minutes(*hour + *minute / 60);
}

std::string region_in(std::string_view text) {
  constexpr std::string_view kAround = " ,;:=()[]\"'";
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(kAround, start), text.size());
    if (is_region(text.substr(start, end - start)))
      return std::string(text.substr(start, end - start));
    start = end + 1;
  }
  return "";
}

std::string long_name_in(const std::string& lower) {
  // "Pacific Time", "(Pacific)" and "(PT)" change with the seasons.
  for (const auto& [name, summer] :
       {std::pair("eastern", "edt"), {"central", "cdt"}, {"mountain", "mdt"}, {"pacific", "pdt"}}) {
    const std::string_view rest =
        trim(std::string_view(lower).substr(lower.find_first_of("([,") + 1));
    for (const char* end : {" time", ")", "]"}) {
      if (rest.starts_with(std::string(name) + end) || rest == std::string{name[0], 't', *end})
        return find_abbreviation(summer)->region;
    }
  }
  for (const std::string_view season : {" standard time", " daylight time", " summer time"}) {
    const std::size_t end = lower.find(season);
    if (end == std::string::npos) continue;
    const std::size_t start = lower.find_last_of("([,:=", end) + 1;
    const std::string_view name = trim(std::string_view(lower).substr(start, end - start));
    for (const auto& [known, winter, summer] : kLongNames) {
      if (name == known) return std::string(season == " standard time" ? winter : summer);
    }
  }
  return "";
}

/// Where "utc" or "gmt" starts or ends a word, as it does not in "outcrop".
std::size_t find_utc(const std::string& lower) {
  const auto is_letter = [&](std::size_t at) {
    return at < lower.size() && kLowerLetters.find(lower[at]) != std::string_view::npos;
  };
  for (std::size_t at = 0; at + 3 <= lower.size(); ++at) {
    const std::string_view name = std::string_view(lower).substr(at, 3);
    if ((name == "utc" || name == "gmt") && !(is_letter(at - 1) && is_letter(at + 3))) return at;
  }
  return std::string::npos;
}

/// "UTC" or "GMT" with any offset after it, or an offset alone, as in "Time (+01:00)".
std::string offset_in(std::string lower) {
  if (const std::size_t minus = lower.find("−"); minus != std::string::npos)
    lower.replace(minus, std::string_view("−").size(), "-");
  for (const std::string_view french : {"(tu)", "[tu]", "(tu+", "(tu-", " tu ", " tu+", " tu-"}) {
    if (const std::size_t at = (" " + lower + " ").find(french); at != std::string::npos)
      lower.replace(at, 2, "utc");
  }
  const std::size_t name = find_utc(lower);
  const bool named = name != std::string::npos;
  if (named) lower.erase(0, name + 3);
  std::erase(lower, ' ');
  const std::size_t start = named ? 0 : lower.find_last_of("([") + 1;
  const std::size_t end = std::min(lower.find_first_not_of("+-0123456789:.", start), lower.size());
  const std::string offset = lower.substr(start, end - start);
  if (offset.find_first_of("+-") == 0 && offset.find_first_of("0123456789") == 1)
    return "UTC" + offset;
  // Without its sign it cannot be read, and must not pass for UTC.
  if (named && offset.find_first_of("123456789") != std::string::npos) return "UTC " + offset;
  return named || lower.ends_with("(z)") ? "UTC" : "";
}

}  // namespace

bool is_region(std::string_view name) {
  return name.find('/') != std::string_view::npos && find_region(name) != nullptr;
}

bool is_windows_zone(std::string_view text) {
  const std::string lower = lower_case(trim(text));
  const bool lists_places = (lower.starts_with("(utc") || lower.starts_with("(gmt")) &&
                            lower.find(") ") != std::string::npos;
  return lists_places ? lower.find("universal") == std::string::npos
                      : lower.ends_with(" standard time") && !lower.starts_with("local");
}

bool could_be_zone(std::string_view text) {
  const std::string lower = lower_case(text);
  return written_offset(lower) || find_abbreviation(lower) != nullptr ||
         (lower.size() >= 3 && lower.size() <= 4 && lower.ends_with('t') &&
          lower.find_first_not_of(kLowerLetters) == std::string::npos);
}

bool is_also_word(std::string_view abbreviation) {
  constexpr std::array<std::string_view, 5> kWords{"wet", "west", "met", "cat", "eat"};
  return std::ranges::count(kWords, lower_case(abbreviation)) > 0;
}

std::optional<std::chrono::minutes> zone_offset(std::string_view zone,
                                                const std::string& home_region, Time when) {
  using std::chrono::minutes;
  const std::string lower = lower_case(zone);
  if (const auto offset = written_offset(lower)) return offset;
  std::optional<minutes> standard;
  if (const date::time_zone* home = home_region.empty() ? nullptr : find_region(home_region)) {
    for (const int days : {0, -120, 120}) {  // a logger may keep the other season's time
      const date::sys_info info =
          home->get_info(floor<std::chrono::seconds>(when) + std::chrono::days(days));
      const minutes offset = floor<minutes>(info.offset);
      if (lower_case(info.abbrev) == lower) return offset;
      standard = std::min(standard.value_or(offset), offset);
    }
  }
  if (lower == "lst") return standard;  // local standard time
  const Abbreviation* known = find_abbreviation(lower);
  return known != nullptr ? std::optional(in_minutes(known->east_h)) : std::nullopt;
}

std::string zone_named_in(std::string_view text) {
  constexpr std::size_t kLongest = 200;
  text = text.substr(0, kLongest);
  const std::string lower = lower_case(text);
  if (std::string region = region_in(text); !region.empty()) return region;
  if (std::string name = long_name_in(lower); !name.empty()) return name;
  if (lower.find("gmt/bst") != std::string::npos) return "Europe/London";
  if (std::string offset = offset_in(lower); !offset.empty()) return offset;

  std::string found;
  for (std::size_t start = 0; start < lower.size();) {
    const std::size_t end = std::min(lower.find_first_not_of(kLowerLetters, start), lower.size());
    const std::string_view word = text.substr(start, end - start);
    const bool capitals = word.find_first_of(kLowerLetters) == std::string_view::npos;
    const bool is_word =
        !capitals && (is_also_word(word) || text.substr(start).starts_with("est."));
    const Abbreviation* known = is_word ? nullptr : find_abbreviation(lower_case(word));
    // An unknown one counts only in capitals, and in brackets or alone: "START" is no zone.
    const bool set_apart = start == 0 ? end == text.size() : text.find_first_of("([,") < start;
    if (known != nullptr && known->region != nullptr && !found.empty()) return known->region;
    if (lower_case(word) == "ldt") return "";  // "LST/LDT" is the site's own time
    if (found.empty() && (known != nullptr || (set_apart && capitals && could_be_zone(word))))
      found = word;
    start = end + 1;
  }
  return found;
}

}  // namespace tocsin

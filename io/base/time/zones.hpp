#pragma once

// Time zones as files name them.

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "engine/core/time.hpp"

namespace tocsin {

/// Whether this machine's time zone database has a region such as "Europe/Paris".
bool is_region(std::string_view name);

/// True of "Romance Standard Time" and "(UTC+01:00) Brussels, Paris". Windows writes these all
/// year, also for a clock that is on summer time.
bool is_windows_zone(std::string_view text);

/// Whether a whole text has the form of an offset or of an abbreviation, known or not.
bool could_be_zone(std::string_view text);

/// True of "WET" and "MET", which may be the state of a sensor or the name of a station.
bool is_also_word(std::string_view abbreviation);

/// How far east of UTC a zone such as "Z", "-05:00", "GMT+1" or "PST" is. An abbreviation that
/// `home_region` uses around the time `when` has its meaning there, as "CST" has in China.
std::optional<std::chrono::minutes> zone_offset(std::string_view zone,
                                                const std::string& home_region, Time when);

/// The zone that a text such as "Date Time, GMT-04:00", "time_utc" or "Pacific Standard Time"
/// names, in a form that DateReader takes. It is empty if the text names none.
std::string zone_named_in(std::string_view text);

}  // namespace tocsin

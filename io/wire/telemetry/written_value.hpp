#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tocsin {

/// True of the units of a transmitter's output, which only a sensor's scale can convert.
bool is_signal_unit(std::string_view unit);

/// As the site file takes it; empty if `name` is no unit of level or discharge.
std::string site_unit(std::string_view name);

/// "mm" of "distance_mm", "Level (mm)" and "distanceMm".
std::string unit_in_label(std::string label);

/// In lower case: "last", "boot" and "time" of "last_boot_time" and "lastBootTime2".
std::vector<std::string> words_in_label(std::string_view label);

/// True of a label such as "battery_v" or "rssi", whose number is no level or discharge.
bool names_housekeeping(std::string_view label);

/// "4.60m" of "4,60m". A comma that may separate thousands, as in "4,600", is left.
std::string with_decimal_point(std::string_view text);

/// True of a length, a pressure, a discharge, a volume or a signal.
bool is_known_unit(std::string_view unit);

/// Nothing if a value in `unit` cannot be converted to the sensor's.
std::optional<double> in_sensor_unit(double value, std::string_view unit,
                                     const std::string& sensor_unit);

[[noreturn]] void refuse_unit(std::string_view unit, const std::string& sensor_unit);

/// A number such as "3400" or "3400 mm", in the sensor's unit. Returns nothing if `text` is no
/// number, and throws InputError if its unit cannot be converted.
std::optional<double> read_written_value(std::string_view text, const std::string& sensor_unit);

}  // namespace tocsin

#pragma once

#include <cstddef>
#include <string>

#include "engine/station/reading.hpp"

namespace tocsin {

inline constexpr std::size_t kMaxReadingBytes = 16'384;

std::string encode_reading(const Reading& reading);

/// Takes a Reading, a bare number as text, or {"time": …, "value": …}. Throws InputError with the
/// cause for anything else.
Reading decode_reading(std::size_t sensor, const std::string& payload);

}  // namespace tocsin

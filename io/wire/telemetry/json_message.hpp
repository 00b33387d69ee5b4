#pragma once

// For this folder only, as json_tree.hpp is.

#include <string_view>

#include "io/wire/telemetry/json_tree.hpp"

namespace tocsin {

/// Parses a message and completes what it gives in parts: each record of a SenML pack, and a time
/// that has its date or its zone beside it. Objects on separate lines become an array, and NaN
/// becomes null. Throws InputError.
Json parse_json_message(std::string_view text);

}  // namespace tocsin

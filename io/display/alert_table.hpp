#pragma once

#include <string>

#include "engine/station/alert.hpp"

namespace tocsin {

/// An alert as plain lines for a person, with the places in order of earliest arrival. Nothing in
/// it can steer a terminal.
std::string alert_table(const Alert& alert);

}  // namespace tocsin

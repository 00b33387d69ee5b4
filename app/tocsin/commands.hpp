#pragma once

#include "app/common/command_line.hpp"

namespace tocsin {

// Each adds one subcommand, and is defined in the file of that name.
void add_check(Command program);
void add_prepare(Command program);
void add_forecast(Command program);

}  // namespace tocsin

#pragma once

#include "app/common/command_line.hpp"

namespace tocsin {

// Each adds one subcommand, and is defined in the file of that name.
void add_check(Command program);

}  // namespace tocsin

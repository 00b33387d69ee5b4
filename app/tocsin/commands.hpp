#pragma once

#include "app/common/command_line.hpp"

namespace tocsin {

// Each adds one subcommand, and is defined in the file of that name.
void add_init(Command program);
void add_check(Command program);
void add_prepare(Command program);
void add_forecast(Command program);
void add_backtest(Command program);
void add_replay(Command program);
void add_watch(Command program);
void add_command(Command program);
void add_export(Command program);
void add_demo(Command program);

}  // namespace tocsin

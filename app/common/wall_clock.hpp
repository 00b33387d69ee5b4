#pragma once

#include <chrono>

namespace tocsin {

inline std::chrono::sys_time<std::chrono::microseconds> wall_clock() {
  return floor<std::chrono::microseconds>(std::chrono::system_clock::now());
}

}  // namespace tocsin

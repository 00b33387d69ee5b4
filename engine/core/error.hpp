#pragma once

#include <stdexcept>

namespace tocsin {

/// The user's input is at fault. The message says where and why; the programs exit with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace tocsin

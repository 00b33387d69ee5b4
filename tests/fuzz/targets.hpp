#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace tocsin::test {

struct FuzzTarget {
  /// May throw InputError, and nothing else.
  std::function<void(const std::string& bytes)> parse;
  std::vector<std::string> seeds;
};

/// One for each parser of ours, by name.
std::map<std::string, FuzzTarget> fuzz_targets();

}  // namespace tocsin::test

#pragma once

// For the tests above the engine. They link tocsin::process and tocsin::text.

#include <filesystem>
#include <string>

#include "io/base/process/scratch_folder.hpp"
#include "io/base/text/file.hpp"

namespace tocsin::test {

inline std::string contents(const std::filesystem::path& file) {
  return read_bytes(file, 64 * kMebibyte);
}

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace tocsin::test

#include "tests/support/shared_data.hpp"

#include <iostream>

namespace tocsin::test {

std::optional<std::filesystem::path> shared_data(const std::filesystem::path& relative) {
  const auto path = std::filesystem::path(TOCSIN_SOURCE_DIR) / "../shared/data" / relative;
  if (std::filesystem::exists(path)) return path.lexically_normal();
  std::cout << "SKIPPED: a test needs ../shared/data/" << relative.string()
            << ", which is absent\n";
  return std::nullopt;
}

}  // namespace tocsin::test

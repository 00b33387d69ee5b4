// A program of its own, because it replaces the allocator.

#include <atomic>
#include <cstddef>

#include "tests/engine/solver/random_valley.hpp"
#include "tests/support/catch.hpp"

namespace {
std::atomic<long> allocations = 0;
}

// NOLINTBEGIN(clang-diagnostic-reserved-identifier,readability-inconsistent-declaration-parameter-name,readability-identifier-naming)
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) noexcept {
  ++allocations;
  return __libc_malloc(size);
}

void* memalign(std::size_t alignment, std::size_t size) noexcept {
  ++allocations;
  return __libc_memalign(alignment, size);
}
}
// NOLINTEND(clang-diagnostic-reserved-identifier,readability-inconsistent-declaration-parameter-name,readability-identifier-naming)

namespace tocsin::test {

TEST_CASE("Stepping allocates nothing") {
  auto [mesh, problem] = RandomValley(1, Scheme::hllc, 48);
  problem.duration_s = 100;
  problem.probes = {5, 500};
  const long before_setup = allocations;
  Solver solver(mesh, problem);
  REQUIRE(allocations > before_setup);

  std::vector<long> counts;
  counts.reserve(10'000);
  solver.advance_to(100, [&](double /*time_s*/) {
    counts.push_back(allocations);
    return true;
  });
  REQUIRE(counts.size() > 4);
  // The first stretch starts the threads, and the last gathers the results.
  CHECK(counts[counts.size() - 2] == counts.front());
}

}  // namespace tocsin::test

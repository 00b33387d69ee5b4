#pragma once

#include <string>

namespace tocsin {

/// Starts and stops Kokkos. Keep one alive for as long as any Solver, and create it on the thread
/// that will run them. A process can have only one, once.
class Runtime {
 public:
  /// With `threads` 0, one thread for each core that the process may use.
  explicit Runtime(int threads = 0);
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

  static int threads();
  /// Such as "OpenMP, AVX2".
  static std::string description();
};

}  // namespace tocsin

#include "engine/solver/scheme/kernel_table.hpp"

namespace tocsin {

KernelTable widest_kernels(int sides, [[maybe_unused]] int max_lanes) {
#if defined(__x86_64__)
  if (max_lanes >= 8 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    return avx2::kernel_table(sides);
  }
  if (max_lanes >= 4) return sse2::kernel_table(sides);
#elif defined(__aarch64__)
  if (max_lanes >= 4) return neon::kernel_table(sides);
#endif
  return scalar::kernel_table(sides);
}

}  // namespace tocsin

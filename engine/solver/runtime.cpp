#include "engine/solver/runtime.hpp"

#include <Kokkos_Core.hpp>

namespace tocsin {
Runtime::Runtime(int) { Kokkos::initialize(); }
Runtime::~Runtime() { Kokkos::finalize(); }
}  // namespace tocsin

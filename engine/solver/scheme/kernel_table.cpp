#include "engine/solver/scheme/kernel_table.hpp"

#include "engine/solver/scheme/kernels.hpp"

namespace tocsin::TOCSIN_ISA {
namespace {

template <class K>
constexpr KernelTable kTableOf{kIsaName, K::lanes, K::stable_step_s, K::begin_step, K::end_step};

}  // namespace

KernelTable kernel_table(int sides) {
  return sides == 3 ? kTableOf<Kernels<3>> : kTableOf<Kernels<4>>;
}

}  // namespace tocsin::TOCSIN_ISA

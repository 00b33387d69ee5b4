#pragma once

#include <algorithm>

#include "engine/solver/schedule/schedule.hpp"

namespace tocsin {

/// The reference: every cell takes every step, and every step is the shortest that any cell needs.
template <class Kernels>
class Global : public Schedule {
 public:
  Global(const Fields& fields, const Kernels& kernels) : fields_(fields), kernels_(kernels) {}

  void start(Progress& /*progress*/) override {}
  void finish(Progress& /*progress*/) override {}

  void resume(Progress& progress) override {
    for (const Progress at_resume = progress; goes_on(progress, at_resume);) step(progress);
  }

  void step(Progress& progress) const {
    const Fields fields = fields_;
    const Kernels kernels = kernels_;
    const int cells = fields.tiles * kTileCells;
    const Packs packs(0, cells / kernels.lanes);

    using Shortest = Kokkos::MinLoc<float, int>;
    Shortest::value_type shortest;
    Kokkos::parallel_reduce(
        "shortest step", packs,
        KOKKOS_LAMBDA(int pack, Shortest::value_type& least) {
          const float step_s = kernels.stable_step_s(fields, pack);
          if (step_s < least.val) least = {step_s, pack};
        },
        Shortest(shortest));
    const auto ticks =
        static_cast<Tick>(std::min(shortest.val / kTickSeconds, float{1 << kTopLevel}));
    if (ticks <= 1) {
      progress.broken_pack = shortest.loc;
      return;
    }

    const Tick stop = progress.moment.stop;
    const Moment begin{progress.moment.now, stop, kTopLevel,
                       std::min(ticks, stop - progress.moment.now)};
    Kokkos::parallel_for(
        "begin steps", packs, KOKKOS_LAMBDA(int pack) {
          kernels.begin_step(fields, begin, pack);
          fields.clocks[pack] = make_clock(begin.now, kTopLevel);
        });
    const Moment end{begin.now + begin.common_step, stop};
    Kokkos::parallel_for(
        "end steps", packs, KOKKOS_LAMBDA(int pack) { kernels.end_step(fields, end, pack); });

    progress.moment = end;
    progress.ticks += 1;
    progress.cell_updates += cells;
  }

 private:
  Fields fields_;
  Kernels kernels_;
};

}  // namespace tocsin

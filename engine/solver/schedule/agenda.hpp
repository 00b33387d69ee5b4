#pragma once

#include <algorithm>

#include "engine/solver/schedule/roster.hpp"
#include "engine/solver/schedule/sweep.hpp"
#include "engine/solver/scheme/kernel_table.hpp"

namespace tocsin {

/// Local steps for a processor: the same steps as Sweep's, to the bit, but one team of threads
/// lasts through many ticks and visits only the packs that are due. A tick costs two barriers.
class Agenda : public Sweep<KernelTable> {
 public:
  Agenda(const Fields& fields, const KernelTable& kernels, int threads)
      : Sweep(fields, kernels),
        threads_(std::clamp(threads, 1, std::min(kMaxTeam, 1 + packs_ / kPacksWorthAThread))),
        roster_(packs_),
        duties_("duties", threads_, packs_ / threads_ + kTopLevel + 2) {}

  void start(Progress& progress) override {
    Sweep::start(progress);
    roster_.clear();
    for (int pack = 0; pack < packs_; ++pack) roster_.move(pack, kAsleep, level_now(pack));
  }

  void resume(Progress& progress) override {
    const Progress at_resume = progress;
    Kokkos::parallel_for("local steps", Team(1, threads_), [&](const Team::member_type& team) {
      Progress own = at_resume;  // every thread works out the same
      while (goes_on(own, at_resume)) tick(team, own);
      if (team.team_rank() == 0) progress = own;
    });
    Kokkos::fence();
  }

 private:
  using Team = Kokkos::TeamPolicy<>;
  static constexpr int kMaxTeam = 64;
  static constexpr int kPacksWorthAThread = 32;

  struct Duty {
    int pack;
    FaceBits urgent_faces;
  };

  [[nodiscard]] int level_now(int pack) const {
    return static_cast<int>(level_of(fields_.clocks[pack]));
  }

  void tick(const Team::member_type& team, Progress& progress) {
    const int lowest = roster_.lowest_level();
    const Moment moment = progress.moment = next_moment(progress.moment, lowest);
    progress.ticks += 1;

    Duty* const first = &duties_(team.team_rank(), 0);
    Duty* last = first;
    for (int level = lowest; level <= moment.due_level; ++level) {
      roster_.for_share(level, team.team_rank(), threads_,
                        [&](int pack) { (last++)->pack = pack; });
      progress.cell_updates += roster_.count(level) * kernels_.lanes;
    }

    for (Duty* duty = first; duty != last; ++duty) {
      duty->urgent_faces = kernels_.end_step(fields_, moment, duty->pack);
    }
    if (moment.now == moment.stop) return;
    team.team_barrier();
    for (const Duty* duty = first; duty != last; ++duty) begin_step(moment, *duty);
    team.team_barrier();
    progress.broken_pack = broken_pack_;
  }

  void begin_step(const Moment& moment, const Duty& duty) {
    const int level = kernels_.begin_step(fields_, moment, duty.pack);
    roster_.move(duty.pack, level_now(duty.pack), level);
    fields_.clocks[duty.pack] = make_clock(moment.now, level);
    if (level == kBroken) Kokkos::atomic_fetch_max(&broken_pack_, duty.pack);
    for (FaceBits faces = duty.urgent_faces; faces != 0; faces &= faces - 1) {
      const int sleeper = pack_beyond(fields_, kernels_.lanes, duty.pack, lowest_bit(faces));
      roster_.move(sleeper, rouse(fields_, sleeper, moment.now), kRoused);
    }
  }

  int threads_;
  Roster roster_;
  Kokkos::View<Duty**, Kokkos::LayoutRight> duties_;  ///< [thread][…]
  int broken_pack_ = -1;
};

}  // namespace tocsin

#pragma once

#include <cstdint>

#include <Kokkos_Core.hpp>

#include "engine/solver/layout/clock.hpp"

namespace tocsin {

/// Which packs are on which level, as a bitmap for each. Moving a pack costs the same however many
/// there are, so the levels are never rebuilt.
class Roster {
 public:
  explicit Roster(int packs)
      : words_("roster", kTopLevel + 1, (packs + 63) / 64),
        counts_("roster counts", kTopLevel + 1) {}

  void clear() const {
    Kokkos::deep_copy(words_, 0);
    Kokkos::deep_copy(counts_, 0);
  }

  /// Safe beside other moves. Packs that are asleep or broken are on no list.
  void move(int pack, int from, int to) const {
    if (from == to) return;
    const Bits bit = Bits{1} << pack % 64;
    if (from <= kTopLevel) {
      Kokkos::atomic_fetch_and(&words_(from, pack / 64), Bits{~bit});
      Kokkos::atomic_add(&counts_(from), -1);
    }
    if (to <= kTopLevel) {
      Kokkos::atomic_fetch_or(&words_(to, pack / 64), bit);
      Kokkos::atomic_add(&counts_(to), 1);
    }
  }

  [[nodiscard]] int count(int level) const { return counts_(level); }

  [[nodiscard]] int lowest_level() const {
    int level = 0;
    while (level < kTopLevel && counts_(level) == 0) ++level;
    return level;
  }

  /// Calls `take` for share `part` of `parts` of a level's packs. A share is a stretch of valley,
  /// and changes slowly, so its data stay in one core's cache.
  template <class Take>
  void for_share(int level, int part, int parts, Take take) const {
    const int first = counts_(level) * part / parts;
    int left = counts_(level) * (part + 1) / parts - first;
    for (int word = 0, skip = first; left > 0; ++word) {
      Bits bits = words_(level, word);
      if (bits == 0) continue;
      if (skip > 0 && skip >= __builtin_popcountll(bits)) {
        skip -= __builtin_popcountll(bits);
        continue;
      }
      for (; skip > 0; --skip) bits &= bits - 1;
      for (; bits != 0 && left > 0; bits &= bits - 1, --left) take(word * 64 + lowest_bit(bits));
    }
  }

 private:
  using Bits = unsigned long long;
  Kokkos::View<Bits**, Kokkos::LayoutRight> words_;
  Kokkos::View<int*> counts_;
};

}  // namespace tocsin

#pragma once

#include "engine/core/geometry.hpp"

namespace tocsin {

enum class DamType { arch, gravity, embankment };

struct Dam {
  DamType type = DamType::arch;
  Polyline line;
  double crest_level_m = 0;
};

enum class BreachKind { none, collapse };

/// How the dam opens at time 0.
struct Breach {
  BreachKind kind = BreachKind::collapse;
};

}  // namespace tocsin

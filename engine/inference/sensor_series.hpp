#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "engine/surrogate/rating_curve.hpp"

namespace tocsin {

/// One reading, as a change from the level before the event: a fall in the lake, a rise in the
/// river.
struct Change {
  double time_s = 0;
  double change_m = 0;
  double error_m = 0;  ///< from those of the inflow and the known outflow
};

/// What one sensor has read during an event. Times count from any moment, the same for all sensors.
struct SensorSeries {
  std::size_t sensor = 0;
  std::vector<Change> changes;  ///< in order of time; not empty
  double noise_m = 0;           ///< of one reading
  double waves_m = 0;           ///< what no averaging over a few readings takes out
  double drift_m_s = 0;         ///< how fast the level may move for other reasons than a breach
  double drift_m_s2 = 0;        ///< how fast that may change
  const RatingCurve* rating = nullptr;  ///< null in the lake
  double river_m3_s = 0;                ///< what flowed past before

  [[nodiscard]] double scatter_m() const { return std::hypot(noise_m, waves_m); }
};

inline constexpr double kClockError = 0.5;  // s

/// When a series first passed some change, and how far a model's own time for that may be off.
struct Crossing {
  double change_m = 0;
  double time_s = 0;
  double slack_s = 0;
};

/// A sudden, large step in a change that was already under way, as when the rest of a dam goes.
struct ChangePoint {
  std::size_t reading = 0;  ///< the last before it
  Crossing crossing;        ///< its change counts from that reading
};

/// The first reading of those that stay beyond `change_m` for three in a row, or to the end.
std::size_t first_beyond(std::span<const Change> changes, double change_m);
Crossing crossing_of(std::span<const Change> changes, double change_m);
/// The largest, well after the reading `onset`.
std::optional<ChangePoint> find_change_point(std::span<const Change> changes, std::size_t onset);

}  // namespace tocsin

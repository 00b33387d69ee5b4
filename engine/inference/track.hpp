#pragma once

#include <cstddef>
#include <vector>

namespace tocsin {

/// One reading, as a change from the level before the event: a fall in the lake, a rise in the
/// river.
struct Change {
  double time_s = 0;
  double change_m = 0;
};

/// What one sensor has read during an event. Times count from any moment, the same for all tracks.
struct Track {
  std::size_t sensor = 0;
  std::vector<Change> changes;  ///< in order of time; not empty
  double noise_m = 0;           ///< of one reading
  double waves_m = 0;           ///< what no averaging over a few readings takes out
  double drift_m_s = 0;         ///< how fast the level may move for other reasons than a breach
};

}  // namespace tocsin

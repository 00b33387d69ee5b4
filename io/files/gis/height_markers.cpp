#include "io/files/gis/height_markers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace tocsin {
namespace {

// A side is sheer if it is this high and this steep. Walls and towers are real, so a spike needs
// more than a pit.
constexpr double kShallowestPitM = 50;
constexpr double kLowestSpikeM = 250;
constexpr double kSheerSlope = 3;
constexpr double kShallowestMarkedPitM = 10;  // at any slope, if its floor is 0 or a usual marker
constexpr double kSheerShare = 0.9;           // of a marker's sides
constexpr double kLargestOddShare = 0.05;     // of the raster, for a value that is no usual marker
constexpr std::size_t kMaxSuspects = 1000;
constexpr int kRowsPerRead = 256;

using Neighbours = std::array<float, 4>;

bool is_usual_marker(float value) {
  constexpr std::array kMarkers{-99.F,   -99.9F,   -99.99F,  -999.F, -999.9F, -999.99F, -8888.F,
                                -9999.F, -32767.F, -32768.F, 9999.F, 32767.F, 65535.F};
  return std::ranges::count(kMarkers, value) > 0;
}

/// Calls visit(value, neighbours) for each pixel that has data.
template <class Visit>
void scan(const RasterRows& raster, Visit visit) {
  const std::size_t width = raster.columns;
  std::vector<float> values(width * (kRowsPerRead + 2), NAN);  // after the last read's two rows
  for (int first = 0; first <= raster.rows; first += kRowsPerRead) {
    const int count = std::min(kRowsPerRead, raster.rows - first);
    std::fill(values.begin() + 2 * width, values.end(), NAN);
    if (count > 0) raster.read(first, count, &values[2 * width]);
    for (int row = 1; row <= std::min(count + 1, kRowsPerRead); ++row) {
      const float* here = &values[row * width];
      for (std::size_t column = 0; column < width; ++column, ++here) {
        if (std::isnan(*here)) continue;
        visit(*here, Neighbours{column > 0 ? here[-1] : NAN, column + 1 < width ? here[1] : NAN,
                                *(here - width), here[width]});
      }
    }
    std::copy(values.end() - 2 * width, values.end(), values.begin());
  }
}

struct Suspect {
  std::int64_t pixels = 0;
  std::int64_t sides = 0;  ///< shared with a pixel of another value
  std::int64_t sheer_sides = 0;
  std::int64_t marked_sides = 0;
  float lowest_rim = INFINITY;
  float highest_rim = -INFINITY;
};

}  // namespace

std::vector<HeightMarker> find_height_markers(const RasterRows& raster, double pixel_m,
                                              double unit_m) {
  const auto pit = static_cast<float>(std::max(kShallowestPitM, kSheerSlope * pixel_m) / unit_m);
  const auto spike = static_cast<float>(std::max(kLowestSpikeM, kSheerSlope * pixel_m) / unit_m);
  const auto sheer = [&](float value, float next) {
    return next - value > pit || value - next > spike;
  };
  const auto marked_pit = static_cast<float>(kShallowestMarkedPitM / unit_m);
  const auto marked = [&](float value, float next) {
    return sheer(value, next) ||
           (next - value > marked_pit && (value == 0 || is_usual_marker(value)));
  };
  const auto differs = [](float value, float next) { return next < value || next > value; };

  std::map<float, Suspect> suspects;
  scan(raster, [&](float value, const Neighbours& neighbours) {
    bool any = false;
    for (const float next : neighbours) {
      if (differs(value, next) && !marked(value, next)) return;
      any = any || marked(value, next);
    }
    if (any && (suspects.size() < kMaxSuspects || is_usual_marker(value))) suspects[value];
  });
  if (suspects.empty()) return {};

  scan(raster, [&](float value, const Neighbours& neighbours) {
    const auto found = suspects.find(value);
    if (found == suspects.end()) return;
    Suspect& suspect = found->second;
    ++suspect.pixels;
    for (const float next : neighbours) {
      if (!differs(value, next)) continue;
      ++suspect.sides;
      suspect.sheer_sides += sheer(value, next) ? 1 : 0;
      suspect.marked_sides += marked(value, next) ? 1 : 0;
      suspect.lowest_rim = std::min(suspect.lowest_rim, next);
      suspect.highest_rim = std::max(suspect.highest_rim, next);
    }
  });

  std::vector<HeightMarker> markers;
  for (const auto& [value, suspect] : suspects) {
    // The floor and the walls of a flume are sheer too, but they are large or have a level rim. The
    // sea is large.
    const bool small = suspect.pixels < kLargestOddShare * raster.columns * raster.rows;
    const std::int64_t false_sides =
        small || value != 0 ? suspect.marked_sides : suspect.sheer_sides;
    if (false_sides < kSheerShare * static_cast<double>(suspect.sides)) continue;
    const bool in_terrain = suspect.lowest_rim < suspect.highest_rim;
    if (is_usual_marker(value) || (in_terrain && (small || value == 0)))
      markers.push_back({value, suspect.pixels});
  }
  std::ranges::stable_sort(markers, std::greater(), &HeightMarker::pixels);
  return markers;
}

}  // namespace tocsin

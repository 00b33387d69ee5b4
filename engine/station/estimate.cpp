#include "engine/station/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "engine/station/collapse.hpp"
#include "engine/station/words.hpp"

namespace tocsin {
namespace {

// The model's error has two parts. One acts like a fuller or emptier lake, and matters most at the
// flood's edge. The other, from roughness and the mesh, scales with travel time and depth.
constexpr double kHeadError = 0.04;
constexpr double kFastest = 0.8;
constexpr double kSlowest = 1.25;
constexpr double kDepthError = 0.15;
constexpr double kLeastDepthError = 0.5;  // m
constexpr double kLeastTimeError = 3;     // s
constexpr double kLibrarySlack = 0.05;    // m past the library's levels that is not worth a word

/// One place in the best estimate, and in floods from a fuller and an emptier lake.
struct Spread {
  Impact best;
  Impact fuller;
  Impact emptier;
};

// A place that the flood may only just reach can be reached at any time. Elsewhere, water that
// stands lower than forecast must rise for longer, toward its peak, before it wets the place.
TimeRange arrival_range(const Spread& spread, const Failure& failure, const Bounded& depth_m,
                        double horizon_s) {
  const double best_s = spread.best.arrival_s ? *spread.best.arrival_s : *spread.fuller.arrival_s;
  const double fast_s = std::min(best_s, spread.fuller.arrival_s.value_or(best_s));
  const double risen_s =
      std::lerp(std::max(best_s, spread.best.peak_s), best_s, depth_m.low / depth_m.value);
  const double slow_s =
      std::max(risen_s, depth_m.low > 0 ? spread.emptier.arrival_s.value_or(horizon_s) : horizon_s);
  const auto& [earliest, best, latest] = failure.onset;
  using std::chrono::seconds;
  return {floor<seconds>(after(earliest, std::max(0.0, kFastest * fast_s - kLeastTimeError))),
          round<seconds>(after(best, best_s)),
          ceil<seconds>(after(latest, kSlowest * slow_s + kLeastTimeError))};
}

Bounded depth_range(const Spread& spread, const Failure& failure, double arrival_depth_m) {
  const double best_m = std::max(spread.best.max_depth_m, arrival_depth_m);
  const double low_m = (1 - kDepthError) * std::min(best_m, spread.emptier.max_depth_m);
  const double high_m = (1 + kDepthError) * std::max(best_m, spread.fuller.max_depth_m);
  return {best_m, failure.is_collapse ? std::max(0.0, low_m - kLeastDepthError) : 0,
          high_m + kLeastDepthError};
}

std::vector<PlaceForecast> forecast_places(const PreparedValley& prepared, const Lake& lake,
                                           const Failure& failure) {
  const auto places_at = [&](double head_share) {
    const double offset_m = head_share * std::max(0.0, failure.lake_level_m - lake.floor_m());
    return Collapse(prepared.library, failure.lake_level_m + offset_m, lake.floor_m()).places();
  };
  const std::vector<Impact> best = failure.solved ? *failure.solved : places_at(0);
  const std::vector<Impact> fuller = places_at(kHeadError);
  const std::vector<Impact> emptier = places_at(-kHeadError);

  const Valley& valley = prepared.valley;
  std::vector<PlaceForecast> places;
  for (std::size_t i = 0; i < valley.places.size(); ++i) {
    PlaceForecast& place =
        places.emplace_back(PlaceForecast{valley.places[i].id, valley.places[i].name});
    if (!best[i].arrival_s && !fuller[i].arrival_s) continue;
    const Spread spread{best[i], fuller[i], emptier[i]};
    place.max_depth_m = depth_range(spread, failure, valley.arrival_depth_m);
    place.arrival = arrival_range(spread, failure, place.max_depth_m, valley.horizon_s);
    place.hazard = best[i].arrival_s ? best[i].hazard : fuller[i].hazard;
  }
  return places;
}

BreachEstimate estimate_breach(const Lake& lake, const Failure& failure, double horizon_s) {
  const double level_m = failure.lake_level_m;
  const double width_m = lake.width_at_dam_m(level_m);
  const double floor_m = lake.floor_m();
  const double outflow_m3_s = lake.collapse_outflow_m3_s(level_m);
  if (!failure.is_collapse) {
    return {{width_m, 0, width_m},
            {floor_m, floor_m, std::max(floor_m, level_m)},
            {0, 0, horizon_s},
            {outflow_m3_s, 0, 1.5 * outflow_m3_s}};
  }
  return {{width_m, 0.8 * width_m, width_m},
          {floor_m, floor_m, std::max(floor_m, std::lerp(floor_m, level_m, 0.2))},
          {0, 0, seconds_between(failure.onset.earliest, failure.onset.latest)},
          {outflow_m3_s, 0.5 * outflow_m3_s, 1.5 * outflow_m3_s}};
}

std::string caveat(const Library& library, double level_m) {
  const double lowest_m = library.front().scenario.lake_level_m;
  const double highest_m = library.back().scenario.lake_level_m;
  if (level_m > lowest_m - kLibrarySlack && level_m < highest_m + kLibrarySlack) return "";
  return "; the lake's level of " + metres(level_m) + " is outside the library's range of " +
         metres(lowest_m) + " to " + metres(highest_m) + ", so its figures are extrapolated";
}

}  // namespace

Alert estimate(const PreparedValley& prepared, const Lake& lake, const Failure& failure,
               const std::string& reason) {
  return {.basis = failure.solved ? Basis::live : Basis::library,
          .failure_time = round<std::chrono::milliseconds>(failure.onset.best),
          .lake_level_m = failure.lake_level_m,
          .breach = estimate_breach(lake, failure, prepared.valley.horizon_s),
          .reason = reason + caveat(prepared.library, failure.lake_level_m) + ".",
          .places = forecast_places(prepared, lake, failure)};
}

}  // namespace tocsin

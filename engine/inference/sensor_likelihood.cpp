#include "engine/inference/sensor_likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/statistics.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kEvenPicks = 10;
constexpr std::size_t kWidestMedian = 4;  // readings on each side
constexpr double kPlainChange = 0.05;     // m, and four times the noise

// The solver's errors against reality. Those of the LakeSensorModel against the solver are added.
constexpr double kLakeError = 0.04;  // of the change
constexpr double kRiverError = 0.2;
constexpr double kAreaError = 0.05;    // of the change, the same in all readings
constexpr double kLevelError = 0.015;  // m
constexpr double kDryRiverError =
    0.5;  // m: a gauge on dry ground does not show the bed of the channel
constexpr double kWetRiverError = 0.1;
constexpr double kWetRiver = 0.2;       // m
constexpr double kRiverLagError = 0.3;  // of the lag
constexpr double kErrorMemory = 0.5;    // errors are alike within this many e-foldings of time
constexpr double kDegreesOfFreedom = 4;
constexpr double kFairShortfall = 0.15;  // of the change

double plain_change_m(const SensorSeries& series) {
  return std::max(kPlainChange, 4 * series.scatter_m());
}

/// Close together about the turns, which date the failure, and evenly from the first to the newest.
std::vector<std::size_t> pick_readings(std::size_t count, const std::vector<std::size_t>& turns) {
  const std::size_t last = count - 1;
  const std::size_t stride = std::max<std::size_t>((last - turns.front()) / kEvenPicks, 1);
  std::set<std::size_t> picks(turns.begin(), turns.end());
  for (std::size_t away = 1; away <= turns.front() && away < 300; away = 2 * away + 1) {
    picks.insert(turns.front() - away);
  }
  for (const std::size_t turn : turns) {
    for (std::size_t away = 2; away < stride; away = 2 * away + 1) {
      picks.insert(std::min(turn + away, last));
    }
  }
  for (std::size_t back = 0; back + stride <= last - turns.front(); back += stride) {
    picks.insert(last - back);
  }
  return {picks.begin(), picks.end()};
}

}  // namespace

SensorLikelihood::SensorLikelihood(const Surrogate& surrogate, const SensorSeries& series,
                                   double lake_level_m)
    : sensor_(series.sensor), rating_(series.rating), river_m3_s_(series.river_m3_s) {
  if (in_lake()) lake_model_.emplace(surrogate, sensor_, lake_level_m);
  const std::size_t onset = first_beyond(series.changes, plain_change_m(series));
  change_point_ = find_change_point(series.changes, onset);
  observe(series, onset);
  find_crossing(series, onset);
  const double floor_m = std::max(series.scatter_m(), kLevelError);
  for (const Change& seen : observations_) {
    strength_ = std::max(strength_, seen.change_m / floor_m);
    clarity_ = std::max(clarity_, seen.change_m / std::hypot(floor_m, seen.error_m));
  }
  errors_.emplace(covariance(series, series.changes[onset].time_s), observations_.size());
}

// The discharge that passes now left the dam one lag ago, and its lag depends on its size.
double SensorLikelihood::rise_m(const OutflowHydrograph& outflow, double time_s) const {
  const TimeSpline& drained = outflow.drained_m3;
  double added_m3_s = drained.at(time_s) - drained.at(time_s - 1);
  for (int round = 0; round < 2; ++round) {
    const double lag_s = std::max(rating_->lag_s(river_m3_s_ + added_m3_s), 1.0);
    added_m3_s = (drained.at(time_s - lag_s / 2) - drained.at(time_s - 1.5 * lag_s)) / lag_s;
  }
  return rating_->rise_m(added_m3_s);
}

void SensorLikelihood::observe(const SensorSeries& series, std::size_t onset) {
  const std::vector<std::size_t> picks = pick_readings(
      series.changes.size(),
      change_point_ ? std::vector{onset, change_point_->reading} : std::vector{onset});
  for (std::size_t i = 0; i < picks.size(); ++i) {
    const std::size_t room_before = i > 0 ? (picks[i] - picks[i - 1]) / 2 : picks[i];
    const std::size_t room_after = i + 1 < picks.size() ? (picks[i + 1] - picks[i]) / 2 : 0;
    std::size_t centre = picks[i];
    std::size_t half = std::min({room_before, room_after, kWidestMedian});
    if (i + 1 == picks.size() && i > 0) centre -= half = std::min(room_before / 2, kWidestMedian);
    std::vector<double> around_m;
    for (std::size_t k = centre - half; k <= centre + half; ++k)
      around_m.push_back(series.changes[k].change_m);
    observations_.push_back(
        {series.changes[centre].time_s, quantile(around_m, 0.5), series.changes[centre].error_m});
    counts_.push_back(around_m.size());
  }
}

void SensorLikelihood::find_crossing(const SensorSeries& series, std::size_t onset) {
  const double until_s = change_point_ ? series.changes[change_point_->reading].time_s : Box::kFar;
  double greatest_m = 0;
  double clear_m = std::max(2 * kPlainChange, 6 * series.scatter_m());
  for (const auto [time_s, change_m, error_m] : observations_) {
    if (time_s > until_s) break;
    greatest_m = std::max(greatest_m, change_m);
    if (change_m < 2 * error_m) clear_m = std::max(clear_m, 2 * error_m);
  }
  const double change_m = std::max(0.1 * greatest_m, std::min(clear_m, 0.6 * greatest_m));
  crossing_ = crossing_of(series.changes, change_m);

  // The breach alone may have passed that level at any time from when the change emerged until
  // it was plainly greater: a wave can carry the readings past it early.
  const auto time_beyond_s = [&](double level_m) {
    return series.changes[first_beyond(series.changes, level_m)].time_s;
  };
  const double seen_s = time_beyond_s(change_m);
  const double emerged_s = std::min(series.changes[onset].time_s, time_beyond_s(change_m / 2));
  const double plain_s = time_beyond_s(change_m + plain_change_m(series));
  crossing_.slack_s += std::max(seen_s - emerged_s, plain_s - seen_s);
}

std::vector<double> SensorLikelihood::covariance(const SensorSeries& series, double onset_s) const {
  const bool wet = !in_lake() && rating_->depth_m(river_m3_s_) > kWetRiver;
  const double clock_s =
      kClockError + (in_lake() ? 0 : kRiverLagError * rating_->lag_s(river_m3_s_));
  const std::size_t count = observations_.size();
  std::vector<double> errors_m(count);
  std::vector<double> ages(count);
  std::vector<double> matrix(count * count);
  double greatest_m = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto [time_s, change_m, flows_error_m] = observations_[i];
    const Change& before = observations_[i > 0 ? i - 1 : i];
    const Change& after = observations_[std::min(i + 1, count - 1)];
    greatest_m = std::max(greatest_m, std::abs(change_m));
    const double size_m = greatest_m + 2 * kPlainChange;
    errors_m[i] = in_lake() ? size_m * std::hypot(lake_model_->error(time_s - onset_s), kLakeError)
                            : std::hypot(size_m * kRiverError, flows_error_m);
    ages[i] = std::asinh((time_s - onset_s) / 10) / kErrorMemory;
    const double age_s = time_s - series.changes.front().time_s;
    for (std::size_t j = 0; j <= i; ++j) {
      const Change& other = observations_[j];
      const double ages_s2 = age_s * (other.time_s - series.changes.front().time_s);
      matrix[i * count + j] =
          errors_m[i] * errors_m[j] * std::exp(ages[j] - ages[i]) +
          square(kAreaError) * change_m * other.change_m + square(kLevelError) +
          (in_lake() ? square(series.drift_m_s) * ages_s2 + square(series.drift_m_s2 * ages_s2 / 2)
                     : 0);
    }
    const double slope =
        (after.change_m - before.change_m) / std::max(after.time_s - before.time_s, 1e-3);
    matrix[i * count + i] += 1.5 * square(series.noise_m) / static_cast<double>(counts_[i]) +
                             square(series.waves_m) + square(clock_s * slope) +
                             (in_lake() ? 0 : square(wet ? kWetRiverError : kDryRiverError));
  }
  return matrix;
}

double SensorLikelihood::shortfall(double expected_m) const {
  const double seen_m = observations_.back().change_m;
  const double error_m =
      2 * (kLakeError * std::abs(seen_m) + kPlainChange) + observations_.back().error_m;
  return std::max((1 - kFairShortfall) * seen_m - expected_m, 0.0) / error_m;
}

// Student's t, for each of the independent parts of the error.
double SensorLikelihood::loss(std::vector<double>& expected_m) const {
  for (std::size_t i = 0; i < observations_.size(); ++i) expected_m[i] -= observations_[i].change_m;
  errors_->whiten(expected_m);
  double product = 1;
  for (const double error : expected_m)
    product *= 1 + std::min(square(error), 1e6) / kDegreesOfFreedom;
  return (kDegreesOfFreedom + 1) / 2 * std::log(product);
}

}  // namespace tocsin

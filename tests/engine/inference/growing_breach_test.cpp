// A breach that grows, read from the lake. The truth is solved with another scheme and roughness.

#include <algorithm>
#include <cmath>

#include "engine/forecast/valley_reservoir.hpp"
#include "engine/inference/sensor_likelihood.hpp"
#include "tests/engine/station/station_fixture.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/river.hpp"

namespace tocsin::test {
namespace {

Forecast truth_of(const Scenario& scenario) {
  Valley world = river().valley;
  world.method.scheme = Scheme::llf;
  world.reservoir->routing = Routing::mesh;
  world.manning *= 0.92;
  world.horizon_s += 900;
  return run_forecast(world, scenario, 1).value_or(Forecast{});
}

Signals readings_of(const Forecast& truth) {
  const auto signal = [&](std::size_t sensor) {
    return [levels_m = truth.sensor_levels_m.at(sensor)](double time_s) {
      return levels_m.at(static_cast<std::size_t>(std::max(time_s, 0.0)));
    };
  };
  return {signal(0), signal(1), signal(2)};
}

double range_s(const PlaceForecast& place) {
  const TimeRange arrival = place.arrival.value_or(TimeRange{});
  return seconds_between(arrival.earliest, arrival.latest);
}

void check_ranges_hold(const Alert& alert, const Forecast& truth) {
  for (std::size_t i = 0; i < truth.places.size(); ++i) {
    CAPTURE(i, seconds_between(kZero, alert.issued_at));
    const TimeRange arrival = alert.places.at(i).arrival.value_or(TimeRange{});
    CHECK(seconds_between(kZero, arrival.earliest) <= truth.places[i].arrival_s.value_or(0));
    CHECK(seconds_between(kZero, arrival.latest) >= truth.places[i].arrival_s.value_or(0));
    CHECK(alert.places[i].max_depth_m.low <= truth.places[i].max_depth_m);
    CHECK(alert.places[i].max_depth_m.high >= truth.places[i].max_depth_m);
  }
}

}  // namespace

TEST_CASE("the model of a river sensor follows the solver while a breach grows", "[slow]") {
  const Forecast truth = truth_of({19.3, {BreachKind::growing, 25, 6, 900}});
  const ReservoirGeometry lake = reservoir_geometry(river().valley);
  const Surrogate surrogate(river(), lake);
  const RatingCurve rating = RatingCurve::at_sensor(river(), 2);
  const SensorLikelihood likelihood(
      surrogate, {.sensor = 2, .changes = {{0, 0}, {1, 0}}, .noise_m = 0.01, .rating = &rating},
      19.3);
  const OutflowHydrograph outflow =
      surrogate.outflow_model().outflow(19.3, {BreachKind::growing, 25, 6, 900}, 1200);
  const std::vector<float>& levels_m = truth.sensor_levels_m.at(2);
  for (const int time_s : {400, 600, 900}) {
    // The error that the likelihood allows for, at a gauge on dry ground.
    CHECK(likelihood.rise_m(outflow, time_s - outflow.start_s) ==
          Approx(levels_m.at(time_s) - levels_m.front()).epsilon(0.2).margin(0.5));
  }
}

TEST_CASE("a wave that runs ahead of a slow fall does not date the breach", "[slow]") {
  constexpr double kSlowFall = 1e-3;  // m/s
  const int wave_s = GENERATE(5, 15, 25);
  const double wave_m = GENERATE(0.04, 0.06);
  SensorSeries series{.sensor = 0, .noise_m = 0.01};
  for (int time_s = -60; time_s <= 100; ++time_s) {
    const bool in_wave = time_s >= wave_s && time_s < wave_s + 5;
    series.changes.push_back(
        {1.0 * time_s, kSlowFall * std::max(time_s, 0) + (in_wave ? wave_m : 0)});
  }
  const ReservoirGeometry lake = reservoir_geometry(river().valley);
  const Crossing seen = SensorLikelihood(Surrogate(river(), lake), series, 19.3).crossing();
  CHECK(seen.time_s == Approx(seen.change_m / kSlowFall).margin(seen.slack_s));
}

TEST_CASE("a growing breach is declared early, and its forecast narrows to the truth", "[slow]") {
  const Forecast truth =
      truth_of(GENERATE(Scenario{19.3, {BreachKind::growing, 25, 6, 400}},
                        Scenario{16.5, {BreachKind::growing, 60, 3, 250, -0.5}}));
  Signals signals = readings_of(truth);
  double step_s = 1;
  SECTION("all sensors") {}
  SECTION("one sensor, every 10 s") {
    signals = {signals.near};
    step_s = 10;
  }
  StationFixture trial({}, river());
  trial.play_and_solve(signals, -600, 900, step_s);

  const double declared_s = trial.first_s(AlertLevel::failure);
  REQUIRE(declared_s > 0);
  // Until the river's sensor answers, a fall of a few decimetres may be the wind's. So the alarm
  // can be no sooner than the water is at that sensor, and must come before it is at the first
  // place.
  if (signals.far) CHECK(declared_s < truth.places.at(0).arrival_s.value_or(0));
  const Alert& first = *std::ranges::find(trial.alerts, AlertLevel::failure, &Alert::level);
  const Alert& last = trial.alerts.back();
  check_ranges_hold(first, truth);
  check_ranges_hold(last, truth);
  CHECK(last.basis == Basis::live);
  CHECK(range_s(last.places[2]) < range_s(first.places[2]));
  for (std::size_t i = 0; i < truth.places.size(); ++i) {
    const double arrival_s = truth.places[i].arrival_s.value_or(0);
    CHECK(seconds_between(kZero, last.places[i].arrival.value_or(TimeRange{}).best) ==
          Approx(arrival_s).epsilon(0.1));
    CHECK(range_s(last.places[i]) <= 0.4 * arrival_s);
    CHECK(last.places[i].max_depth_m.value == Approx(truth.places[i].max_depth_m).epsilon(0.15));
  }
  CHECK(trial.alerts.size() < 60);
}

TEST_CASE("when the rest of a breached dam goes, the forecast follows within 20 s", "[slow]") {
  const Forecast truth = truth_of({21, {BreachKind::growing, 10, 14, 100, 0, 500}});
  StationFixture trial({}, river());
  trial.play(readings_of(truth), -600, 520, 2);
  CHECK(trial.alerts.back().places[2].max_depth_m.high >= truth.places[2].max_depth_m);
  check_ranges_hold(trial.play_and_solve(readings_of(truth), 522, 900, 2).alerts.back(), truth);
}

TEST_CASE("the ranges hold a breach that is still growing", "[slow]") {
  const Forecast truth = truth_of({21, {BreachKind::growing, 70, 2, 2400}});
  StationFixture trial({}, river());
  trial.play_and_solve(readings_of(truth), -600, 900, 2);
  REQUIRE(trial.levels().back() == AlertLevel::failure);
  check_ranges_hold(trial.alerts.back(), truth);
}

}  // namespace tocsin::test

#include "engine/station/station.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/station/words.hpp"

namespace tocsin {
namespace {

constexpr double kOutlookDeadBand = 0.1;  // m
constexpr double kCalmToClear = 30;       // s
constexpr double kRefineFor = 120;        // s: later readings add model error, not timing
constexpr double kRefineEvery = 5;        // s
constexpr double kMaterialShift = 2;      // s

}  // namespace

Station::Station(const PreparedValley& prepared, Options options)
    : prepared_(prepared),
      exercise_(options.exercise),
      lake_(prepared.valley),
      sensors_(prepared.valley, lake_),
      announcer_(prepared.valley.id, options.exercise, options.first_sequence) {}

void Station::resume(const Alert& failure, Time now) {
  announcer_.resume(failure);
  announcer_.announce(failure, now, std::nullopt);
}

void Station::receive(const Reading& reading, Time now) {
  if (exercise_) {
    receive_exercise(reading, now);
  } else {
    receive_actual(reading, now);
  }
}

void Station::receive_actual(const Reading& reading, Time now) {
  if (reading.exercise) {
    output_.refusals.push_back(
        {reading.sensor, "it is part of an exercise, and this station is not"});
  } else if (const auto fault = time_fault(prepared_.valley, reading.time.value_or(now), now)) {
    receive_garbage(reading.sensor, *fault, now);
  } else {
    use(reading, now);
  }
}

void Station::receive_exercise(Reading reading, Time now) {
  const std::optional<Time> clock = record_clock_.now();
  if (!reading.time) {
    reading.time = clock ? *clock + std::max(now - last_receipt_, Time::duration(1)) : now;
  }
  last_receipt_ = now;
  if (reading.replay_id != 0 && std::exchange(replay_id_, reading.replay_id) != reading.replay_id &&
      clock && *reading.time < *clock) {
    restart_exercise();
  }
  for (const Reading& admitted : record_clock_.admit(reading)) {
    // Readings that were held back are taken at their own time, as if they had not been.
    const bool held = *admitted.time < *reading.time;
    use(admitted, held ? *admitted.time : own_time(now));
  }
}

void Station::restart_exercise() {
  record_clock_ = {};
  sensors_ = Sensors(prepared_.valley, lake_);
  announcer_.forget();
  output_.request.reset();
  output_.exercise_restarted = true;
}

void Station::use(const Reading& reading, Time now) {
  if (auto fault = sensors_.add(reading.sensor, reading.time.value_or(now), reading.value, now)) {
    output_.refusals.push_back({reading.sensor, std::move(*fault)});
  }
  decide(now);
}

void Station::receive_garbage(std::size_t sensor, const std::string& cause, Time now) {
  sensors_.note_fault(sensor, cause, own_time(now));
  output_.refusals.push_back({sensor, cause});
}

void Station::receive_forecast(const ForecastRequest& request, std::vector<Impact> places,
                               Time now) {
  const std::optional<Alert>& last = announcer_.last();
  if (!last || last->event_id != request.event_id) return;
  failure_.solved = std::move(places);
  announce_event(AlertLevel::failure, own_time(now));
}

void Station::advance(Time now) { decide(own_time(now)); }

double Station::patience_s(Time now) const {
  if (record_clock_.now()) return Announcer::kRenewAfter;  // only a reading moves that clock
  const auto departed = [&](const Gauge& gauge) { return gauge.departure(now).has_value(); };
  const AlertLevel level = announcer_.level();
  if (level == AlertLevel::potential_failure ||
      (level != AlertLevel::failure && std::ranges::any_of(sensors_.gauges(), departed))) {
    return 1;
  }
  const std::optional<Alert>& last = announcer_.last();
  return last ? std::max(0.0, Announcer::kRenewAfter - seconds_between(last->issued_at, now)) : 0;
}

std::vector<SensorStatus> Station::sensor_status(Time now) const {
  return sensors_.status(own_time(now));
}

Output Station::take_output() {
  output_.alerts = announcer_.take();
  return std::exchange(output_, {});
}

void Station::decide(Time now) {
  if (announcer_.level() == AlertLevel::failure) {
    refine_failure(now);
  } else {
    weigh_evidence(now);
  }
  // During an event the outlook rests, so that the alert always has the highest sequence.
  if (!is_alarm(announcer_.level())) {
    keep_outlook_current(now);
  } else if (announcer_.renewal_due(now)) {
    announcer_.announce(*announcer_.last(), now, sensors_.data_time());
  }
}

void Station::weigh_evidence(Time now) {
  const double level_m = sensors_.lake_level_m(now).value_or(prepared_.valley.reservoir->level_m);
  const Collapse collapse(prepared_.library, level_m, lake_.floor_m());
  const Detector detector(prepared_.valley, sensors_.gauges(), collapse, now);
  if (const auto evidence = detector.evidence()) {
    last_evidence_ = now;
    if (evidence->level != announcer_.level()) raise(*evidence, level_m, now);
    if (evidence->level == AlertLevel::failure) return;
  } else if (is_alarm(announcer_.level()) &&
             std::abs(seconds_between(last_evidence_, now)) >= kCalmToClear) {
    announce_all_clear(now);
  }
  for (const std::size_t sensor : detector.settled()) sensors_.settle(sensor, now);
}

void Station::raise(const Evidence& evidence, double lake_level_m, Time now) {
  failure_ = {lake_level_m, evidence.onset, evidence.fits_collapse};
  reason_ = evidence.reason;
  announce_event(evidence.level, now);
  if (evidence.level != AlertLevel::failure) return;
  last_refined_ = sensors_.data_time().value_or(now);
  refine_until_ = after(last_refined_, kRefineFor);
  output_.request = {announcer_.last()->event_id, {.lake_level_m = lake_level_m}};
}

// Further readings may show that a failure is a collapse after all, or date it better.
void Station::refine_failure(Time now) {
  const std::optional<Time> data_time = sensors_.data_time();
  if (!refine_until_ || !data_time || *data_time > *refine_until_) return;
  if (seconds_between(last_refined_, *data_time) < kRefineEvery) return;
  last_refined_ = *data_time;

  const Collapse collapse(prepared_.library, failure_.lake_level_m, lake_.floor_m());
  const auto evidence = Detector(prepared_.valley, sensors_.gauges(), collapse, now).evidence();
  if (!evidence || !evidence->fits_collapse) return;
  const double shift_s = seconds_between(failure_.onset.best, evidence->onset.best);
  const auto width = [](const TimeRange& range) { return range.latest - range.earliest; };
  if (failure_.is_collapse &&
      (std::abs(shift_s) < kMaterialShift || width(evidence->onset) > width(failure_.onset))) {
    return;
  }
  failure_.onset = evidence->onset;
  failure_.is_collapse = true;
  reason_ = evidence->reason;
  announce_event(AlertLevel::failure, now);
}

void Station::announce_event(AlertLevel level, Time now) {
  Alert alert = estimate(prepared_, lake_, failure_, reason_);
  alert.level = level;
  announcer_.announce(std::move(alert), now, sensors_.data_time());
}

void Station::announce_all_clear(Time now) {
  Alert alert{.level = AlertLevel::all_clear,
              .reason = "The readings no longer show any sign of a failure."};
  for (const Place& place : prepared_.valley.places) alert.places.push_back({place.id, place.name});
  announcer_.announce(std::move(alert), now, sensors_.data_time());
}

void Station::keep_outlook_current(Time now) {
  const std::optional<double> measured_m = sensors_.lake_level_m(now);
  const double level_m = measured_m.value_or(prepared_.valley.reservoir->level_m);
  const std::string source = measured_m ? "" : ", as in the site file, for no sensor has read it";
  const std::optional<Alert>& last = announcer_.last();
  if (last && last->lake_level_m && std::abs(level_m - *last->lake_level_m) < kOutlookDeadBand &&
      outlook_measured_ == measured_m.has_value() && !announcer_.renewal_due(now)) {
    return;
  }
  outlook_measured_ = measured_m.has_value();
  const std::string reason =
      "No sign of failure; this is a collapse now, with the lake at " + metres(level_m) + source;
  announcer_.announce(estimate(prepared_, lake_, {level_m, {now, now, now}}, reason), now,
                      sensors_.data_time());
}

}  // namespace tocsin

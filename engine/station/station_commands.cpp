// How a station takes an operator's commands.

#include <algorithm>
#include <utility>

#include "engine/alert/alert_text.hpp"
#include "engine/core/format.hpp"
#include "engine/station/station.hpp"

namespace tocsin {
namespace {

constexpr double kOperatorsDelay = 120;  // s from a failure to its declaration, at most

// After an all-clear, in seconds.
constexpr double kTimeToSuspend = 30;  // a faulty sensor, before it can bring the failure back
constexpr double kRestsAfter = 60;
constexpr double kLongestReview = 3 * 3600;
constexpr double kRestsWithin = 0.1;  // m

std::string note_of(const Command& command) {
  return command.note.empty() ? "" : " (" + command.note + ")";
}

}  // namespace

CommandReceipt Station::execute(const Command& command, Time now) {
  if (auto cause = commands_.refusal(command, now)) return {command.id, false, std::move(*cause)};
  commands_.remember(command);

  now = station_time(now);
  switch (command.action) {
    case CommandAction::all_clear:
      return end_event(command, now);
    case CommandAction::declare_failure:
      return declare_failure(command, now);
    case CommandAction::potential_failure:
      return raise_potential_failure(command, now);
    case CommandAction::maintenance:
      return suspend_sensor(command, now);
    case CommandAction::acknowledge:
      break;
  }
  return {command.id, true,
          is_alarm(sequencer_.level()) ? level_in_words(sequencer_.level()) + " is acknowledged"
                                       : "acknowledged; no alarm stands"};
}

CommandReceipt Station::end_event(const Command& command, Time now) {
  if (const auto level_m = sensors_.lake_level_m(now);
      level_m && event_ && sequencer_.level() == AlertLevel::failure)
    cleared_ = {sensors_,
                event_->onset(),
                event_->calm().level_m,
                {sensors_.data_time().value_or(now), *level_m}};
  // The lake as it now is becomes usual, or the same readings would raise the alarm again.
  sensors_.forget_past();
  balance_.forget();
  policy_.resume({});
  assessment_ = {};
  estimate_.reset();
  overtopped_at_.reset();
  operators_words_.clear();
  issue_all_clear("An operator has ended the event" + note_of(command) + ".", now);
  decide(now);
  return {command.id, true, "ALL_CLEAR is published"};
}

// A breach that was open before the sensors' past was forgotten shows no onset, and its surges have
// taught them to expect rough water. So the fall itself brings the failure back, with its past,
// since that flood is still on its way.
void Station::review_all_clear(Time now) {
  if (!cleared_) return;
  const auto [since, level_m] = cleared_->lake;
  const double waited_s = seconds_between(since, now);
  const bool due =
      waited_s >= kTimeToSuspend || assessment_.probability >= AlertPolicy::kPotentialFailure;
  if (due && balance_.loses(sensors_, since, cleared_->full_m, now)) {
    sensors_ = std::move(cleared_->sensors);
    balance_.forget();
    estimate_.reset();
    follow_lake(now);
    assessment_.probability = 1;
    event_.emplace(prepared_, surrogate_, sensors_, balance_, cleared_->onset, "", now);
    cleared_.reset();
    return issue(event_->make_body(AlertLevel::failure), now);
  }
  const std::optional<std::size_t> sensor = sensors_.lake_sensor(now);
  const bool rests = sensor && waited_s > kRestsAfter &&
                     sensors_.history(*sensor).readings().size() > 2 &&
                     sensors_.history(*sensor).smoothed_m() > level_m - kRestsWithin;
  if (rests || waited_s > kLongestReview) cleared_.reset();
}

CommandReceipt Station::declare_failure(const Command& command, Time now) {
  if (sequencer_.level() == AlertLevel::failure)
    return {command.id, true, "a FAILURE already stands"};
  const TimeRange onset =
      event_ ? event_->onset() : TimeRange{after(now, -kOperatorsDelay), now, now};
  event_.emplace(prepared_, surrogate_, sensors_, balance_, onset,
                 "An operator has declared a failure" + note_of(command), now);
  assessment_.probability = 1;
  issue(event_->make_body(AlertLevel::failure), now);
  decide(now);
  return {command.id, true, "FAILURE is published"};
}

CommandReceipt Station::raise_potential_failure(const Command& command, Time now) {
  if (sequencer_.level() == AlertLevel::failure)
    return {command.id, true, "a FAILURE already stands"};
  if (policy_.concerns().raised_by_operator && command.note.empty())
    return {command.id, true, "a POTENTIAL FAILURE already stands"};
  operators_words_ = kOperatorsConcern + note_of(command) + ". ";
  policy_.add_operators_concern();
  published_concerns_.raised_by_operator = false;  // so that a second note is published too
  decide(now);
  return {command.id, true, level_in_words(sequencer_.level()) + " is published"};
}

CommandReceipt Station::suspend_sensor(const Command& command, Time now) {
  const std::vector<Sensor>& all = prepared_.valley.sensors;
  const auto sensor = std::ranges::find(all, command.sensor_id, &Sensor::id);
  if (sensor == all.end()) return {command.id, false, "there is no sensor " + command.sensor_id};
  if (!(command.duration_s >= 0 && command.duration_s <= kLongestMaintenance))
    return {command.id, false, "maintenance may last up to 7 days"};
  if (command.duration_s > 0 && is_alarm(sequencer_.level()))
    return {command.id, false, "no sensor can be set aside while an alarm stands"};
  sensors_.suspend(sensor - all.begin(), now, command.duration_s);
  if (command.duration_s == 0) return {command.id, true, sensor->id + " is in use"};
  cleared_.reset();
  balance_.forget();
  estimate_.reset();
  decide(now);
  return {command.id, true,
          sensor->id + " is under maintenance for " + duration_in_words(command.duration_s) +
              (sensors_.lake_sensor(now) ? "" : "; NO LAKE SENSOR IS REPORTING")};
}

}  // namespace tocsin

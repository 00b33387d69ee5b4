#include "engine/station/sensors.hpp"

#include <algorithm>

#include "engine/station/words.hpp"

namespace tocsin {
namespace {

constexpr double kReleaseMargin = 1.25;        // the lake's area comes from a mesh
constexpr double kRiverRiseRate = 1.0 / 3600;  // m/s
constexpr double kSuspectAfterFault = 60;      // s

}  // namespace

Sensors::Sensors(const Valley& valley, const Lake& lake)
    : valley_(&valley),
      lake_(&lake),
      gauges_(valley.sensors.begin(), valley.sensors.end()),
      faults_(valley.sensors.size()) {}

std::optional<std::string> Sensors::add(std::size_t sensor, Time time, double value, Time now) {
  const Sensor& kind = valley_->sensors[sensor];
  const double level_m = value * kind.scale + kind.offset_m;
  if (auto fault = level_fault(*valley_, kind, level_m)) {
    note_fault(sensor, *fault, now);
    return fault;
  }
  if (auto& fault = faults_[sensor]) fault->latest = false;
  feed(sensor, {time, level_m}, now);
  return std::nullopt;
}

void Sensors::feed(std::size_t sensor, LevelAt reading, Time now) {
  Gauge& gauge = gauges_[sensor];
  double rate_m_s = kRiverRiseRate;
  if (gauge.in_lake()) {
    const double area_m2 = lake_->area_m2(gauge.empty() ? reading.level_m : gauge.usual_level_m());
    rate_m_s = kReleaseMargin * valley_->reservoir->max_release_m3_s / area_m2;
  }
  gauge.add(reading, now, rate_m_s);
}

void Sensors::note_fault(std::size_t sensor, const std::string& fault, Time now) {
  faults_[sensor] = Fault{fault, now};
}

void Sensors::settle(std::size_t sensor, Time now) {
  Gauge& gauge = gauges_[sensor];
  const LevelAt newest = gauge.newest();
  const bool silent = gauge.silent(now);
  gauge.reset();
  if (!silent) feed(sensor, newest, now);
}

std::optional<double> Sensors::lake_level_m(Time now) const {
  std::vector<double> heard_m;
  std::vector<double> silent_m;
  for (const Gauge& gauge : gauges_) {
    if (!gauge.in_lake() || gauge.empty()) continue;
    (gauge.silent(now) ? silent_m : heard_m).push_back(gauge.usual_level_m());
  }
  std::vector<double>& levels_m = heard_m.empty() ? silent_m : heard_m;
  if (levels_m.empty()) return std::nullopt;
  std::ranges::sort(levels_m);
  return levels_m[levels_m.size() / 2];  // of two, the one that gives the worse flood
}

std::optional<Time> Sensors::data_time() const {
  std::optional<Time> newest;
  for (const Gauge& gauge : gauges_) {
    if (!gauge.empty()) newest = std::max(newest, std::optional(gauge.newest().time));
  }
  return newest;
}

std::vector<SensorStatus> Sensors::status(Time now) const {
  std::vector<SensorStatus> all;
  all.reserve(gauges_.size());
  for (std::size_t sensor = 0; sensor < gauges_.size(); ++sensor) {
    all.push_back(status_of(sensor, now));
  }
  return all;
}

SensorStatus Sensors::status_of(std::size_t sensor, Time now) const {
  const Gauge& gauge = gauges_[sensor];
  const auto with = [&](Health health, const std::string& reason) {
    SensorStatus status{valley_->sensors[sensor].id, health, reason};
    if (!gauge.empty()) {
      status.data_time = gauge.newest().time;
      status.level_m = gauge.newest().level_m;
    }
    return status;
  };
  const std::optional<Fault>& fault = faults_[sensor];
  if (fault && fault->latest) return with(Health::bad, fault->cause);
  if (gauge.silent(now)) return with(Health::silent, "no recent reading");
  if (const auto departure = gauge.departure(now)) {
    return with(Health::suspect, metres(departure->change_m) + " from its usual level");
  }
  if (fault && seconds_between(fault->time, now) < kSuspectAfterFault) {
    return with(Health::suspect, fault->cause);
  }
  return with(Health::good, "");
}

}  // namespace tocsin

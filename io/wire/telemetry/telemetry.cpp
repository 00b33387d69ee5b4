#include "io/wire/telemetry/telemetry.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/error.hpp"
#include "io/wire/mqtt/topics.hpp"

namespace tocsin {
namespace {

constexpr double kRebirthIntervalS = 30;

bool has_wildcard(const std::string& filter) {
  return filter.find_first_of("+#") != std::string::npos;
}

bool matches(std::string_view filter, std::string_view topic) {
  for (;;) {
    const std::string_view wanted = filter.substr(0, filter.find('/'));
    const std::string_view level = topic.substr(0, topic.find('/'));
    if (wanted == "#") return true;
    if (wanted != "+" && wanted != level) return false;
    filter.remove_prefix(wanted.size());
    topic.remove_prefix(level.size());
    if (filter.empty() || topic.empty()) return filter == topic || filter == "/#";
    filter.remove_prefix(1);
    topic.remove_prefix(1);
  }
}

}  // namespace

Telemetry::Telemetry(const Valley& valley) {
  const Topics site_topics(valley.id);
  subscriptions_ = {site_topics.telemetry("#")};
  for (std::size_t index = 0; index < valley.sensors.size(); ++index) {
    const Sensor& sensor = valley.sensors[index];
    const PayloadFormat plain{index, {}, unit_of(sensor), valley.time_zone};
    Source source{plain};
    JsonPaths& paths = source.format.paths;
    if (!sensor.value_path.empty()) paths.value = sensor.value_path;
    if (!sensor.time_path.empty()) paths = {paths.value, sensor.time_path, true};

    const std::string default_topic = site_topics.telemetry(sensor.id);
    const bool has_own_topic = !sensor.topic.empty() && sensor.topic != default_topic;
    add_source(default_topic, has_own_topic ? Source{plain} : source);
    if (SparkplugMetric::is_sparkplug_topic(sensor.topic)) {
      add_source(SparkplugMetric::filter_for(sensor.topic),
                 {plain, SparkplugMetric(index, sensor.topic, sensor.value_path)});
      topics_.push_back(sensor.topic);
    } else if (has_own_topic) {
      add_source(sensor.topic, source);
    }
  }
}

void Telemetry::add_source(const std::string& filter, Source source) {
  if (!has_wildcard(filter)) topics_.push_back(filter);
  const auto covers = [&](const std::string& subscription) {
    return matches(subscription, filter);
  };
  if (std::ranges::none_of(subscriptions_, covers)) subscriptions_.push_back(filter);
  (has_wildcard(filter) ? by_filter_ : by_topic_).emplace(filter, std::move(source));
}

Telemetry::Decoded Telemetry::decode(const Message& message, Time now) {
  Decoded decoded;
  for (auto [entry, end] = by_topic_.equal_range(message.topic); entry != end; ++entry)
    read_source(entry->second, message, now, decoded);
  for (auto& [filter, source] : by_filter_) {
    if (matches(filter, message.topic)) read_source(source, message, now, decoded);
  }
  return decoded;
}

void Telemetry::read_source(Source& source, const Message& message, Time now, Decoded& decoded) {
  decoded.known_topic = true;
  try {
    auto& metric = source.metric;
    const Batch batch =
        metric ? Batch{metric->read(message)} : decode_payload(message.payload, source.format, now);
    if (!batch.fault.empty()) decoded.unreadable.push_back({source.format.sensor, batch.fault});
    for (const Reading& reading : batch.readings) {
      if (message.retained && !reading.time) throw InputError("it is retained and of unknown age");
      decoded.readings.push_back(reading);
    }
    if (!metric || !metric->needs_birth()) return;
    if (source.rebirth_requested_at &&
        std::abs(seconds_between(*source.rebirth_requested_at, now)) < kRebirthIntervalS)
      return;
    source.rebirth_requested_at = now;
    decoded.rebirth_request = SparkplugMetric::rebirth_request(message.topic, now);
  } catch (const InputError& error) {
    decoded.unreadable.push_back({source.format.sensor, error.what()});
  }
}

}  // namespace tocsin

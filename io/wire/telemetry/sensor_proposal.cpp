#include "io/wire/telemetry/sensor_proposal.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <sstream>

#include <fmt/core.h>

#include "io/base/text/ids.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/text/units.hpp"
#include "io/wire/mqtt/topics.hpp"
#include "io/wire/telemetry/sparkplug.hpp"
#include "io/wire/telemetry/written_value.hpp"

namespace tocsin {
namespace {

bool mentions(const std::string& label, std::initializer_list<const char*> words) {
  const std::string lower = lower_case(label);
  return std::ranges::any_of(
      words, [&](const char* word) { return lower.find(word) != std::string::npos; });
}

/// By whole words, as "district" is no distance, and the guess turns the level upside down.
bool names_a_distance(const std::string& label) {
  return std::ranges::any_of(words_in_label(label), [](const std::string& word) {
    return word == "dist" || word.starts_with("distance") || word.ends_with("distance");
  });
}

bool names_the_air(const std::string& label) {
  std::string words = " ";
  for (const std::string& word : words_in_label(label)) words += word + " ";
  return mentions(words, {" baro ", " baromet", " barop", " air p", " airpres", " atmos"});
}

/// The last level of the topic that is a name, and not the kind of message.
std::string id_from(const std::string& topic) {
  constexpr std::array kKinds{"up",        "uplink", "event", "events", "data",   "state", "status",
                              "telemetry", "json",   "cj",    "rx",     "sensor", "value"};
  constexpr std::size_t kMaxBytes = 100;
  std::string id = "sensor";
  std::istringstream levels(topic);
  for (std::string level; std::getline(levels, level, '/');) {
    if (std::ranges::count(kKinds, lower_case(level)) == 0 && level.size() <= kMaxBytes &&
        !id_fault(trim(level)))
      id = trim(level);
  }
  return id;
}

}  // namespace

int relevance(const PayloadField& field) {
  const std::string& label = field.label;
  if (names_housekeeping(label)) return -1;
  if (mentions(label, {"level", "lvl", "stage", "depth"}) || names_a_distance(label)) return 4;
  if (mentions(label, {"water", "height", "elev", "pressure", "flow", "discharge"})) return 3;
  if (!site_unit(field.unit).empty() || !unit_in_label(label).empty()) return 2;
  return mentions(label, {"value"}) ? 1 : 0;
}

std::optional<std::string> site_of_telemetry(const std::string& topic) {
  const std::string site = Topics::site_of(topic);
  const std::string id = topic.substr(topic.rfind('/') + 1);
  if (id_fault(id) || trim(id) != id || Topics(site).telemetry(id) != topic) return std::nullopt;
  return site;
}

Sensor propose_sensor(const std::string& topic, const PayloadField& field,
                      const std::vector<std::string>& taken) {
  Sensor sensor{.value_path = field.value_path, .time_path = field.time_path};
  if (site_of_telemetry(topic)) {
    sensor.id = topic.substr(topic.rfind('/') + 1);
  } else {
    sensor.topic =
        SparkplugMetric::is_sparkplug_topic(topic) ? SparkplugMetric::data_topic(topic) : topic;
    sensor.id = id_from(topic);
    for (int count = 2; std::ranges::count(taken, sensor.id) > 0; ++count)
      sensor.id = fmt::format("{}-{}", id_from(topic), count);
  }

  const std::string label =
      field.value_path.empty() ? topic.substr(topic.rfind('/') + 1) : field.label;
  sensor.unit = is_signal_unit(field.unit) ? "scaled"
                : field.unit.empty()       ? unit_in_label(label)
                                           : site_unit(field.unit);
  if (discharge_in(sensor.unit) ||
      (sensor.unit.empty() && mentions(label, {"flow", "discharge"}))) {
    sensor.kind = mentions(label, {"inflow"}) ? SensorKind::inflow : SensorKind::release;
  } else if (names_the_air(label)) {
    sensor.kind = SensorKind::air;
  } else if (names_a_distance(label)) {
    sensor.scale = -1;
    sensor.valid_range = std::array{0.0, std::numeric_limits<double>::max()};
  }
  if (sensor.kind == SensorKind::reservoir && mentions(label, {"tailw", "tailr", "downstream"}))
    sensor.kind = SensorKind::river;
  return sensor;
}

std::string sensor_entry(const Sensor& sensor) {
  const bool level = reads_level(sensor.kind);
  std::string text =
      fmt::format("[[sensor]]\nid = {}\nkind = \"{}\" # CHECK{}\n", toml_text(sensor.id),
                  kSensorKindNames[static_cast<std::size_t>(sensor.kind)],
                  !level                             ? ""
                  : sensor.kind == SensorKind::river ? ": or \"reservoir\", in the lake"
                                                     : ": or \"river\", below the dam");
  if (level) text += "position = [0, 0] # CHECK: where it is\n";
  for (const auto& [key, value] :
       {std::pair("topic", &sensor.topic), {"value_path", &sensor.value_path}}) {
    if (!value->empty()) text += fmt::format("{} = {}\n", key, toml_text(*value));
  }
  if (!sensor.time_path.empty()) {
    text += fmt::format("time_path = {} # CHECK: that it is the time of the reading\n",
                        toml_text(sensor.time_path));
  }
  if (sensor.unit == "scaled") {
    text += "scale = 1 # CHECK: metres for each unit of the signal\n";
  } else if (!sensor.unit.empty()) {
    text += fmt::format("unit = {}\n", toml_text(sensor.unit));
  } else {
    text += fmt::format("unit = \"{}\" # CHECK: a guess\n", reads_discharge(sensor.kind) ? "m3/s"
                                                            : level                      ? "m"
                                                                                         : "hPa");
  }
  if (sensor.scale < 0) {
    return text +
           "reads = \"distance\" # CHECK: that the value falls as the water rises\n"
           "offset = 0 # CHECK: the level of the sensor\n"
           "# CHECK: add a valid_range, if it reports another value than 0 when it has no echo\n";
  }
  return level ? text + "offset = 0 # CHECK: the level at which it reads 0\n" : text;
}

}  // namespace tocsin

#include "io/wire/telemetry/json_payload.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "engine/core/error.hpp"
#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/time/dates.hpp"
#include "io/wire/telemetry/json_conventions.hpp"
#include "io/wire/telemetry/json_message.hpp"
#include "io/wire/telemetry/written_value.hpp"

namespace tocsin {
namespace {

/// A unit that the message states apart from the value.
struct StatedUnit {
  std::string name;
  bool shared = false;  ///< it may be meant for another of the numbers beside it
};

/// One reading as it stands in the message.
struct Sample {
  const Json* value = nullptr;
  const Json* time = nullptr;
  bool needs_time = false;
  bool exercise = false;
  StatedUnit unit;
  bool bad_quality = false;
};

/// "/a/b" gives "/a" and "/b".
std::pair<std::string, std::string> split_last_key(const std::string& pointer) {
  const std::size_t slash = std::min(pointer.rfind('/'), pointer.size());
  return {pointer.substr(0, slash), pointer.substr(slash)};
}

bool is_exercise(const Json& json) {
  return json.contains("exercise") && json["exercise"] != false;
}

/// Beside the value, or else beside the array that holds it.
StatedUnit stated_unit(const Json& json, std::string pointer) {
  std::string key;
  for (bool direct = true; !pointer.empty(); direct = false) {
    auto [above, step] = split_last_key(pointer);
    const Json* parent = find_pointer(json, above);
    if (parent == nullptr) break;
    pointer = std::move(above);
    if (parent->is_array()) continue;
    if (key.empty()) key = step.substr(1);
    if (std::string name = unit_beside(*parent, key); !name.empty()) {
      std::size_t numbers = 0;  // that could have this unit
      for (const auto& item : parent->items()) {
        if (item.value().is_number() && !from_unix_time(item.value().get<double>()) &&
            (is_signal_unit(name) || !names_housekeeping(item.key())))
          ++numbers;
      }
      return {std::move(name), !is_plain_value_key(key) && numbers > (direct ? 1U : 0U)};
    }
    const Json* holder = find_pointer(json, split_last_key(pointer).first);
    if (holder == nullptr || !holder->is_array()) break;
  }
  return {};
}

/// Beside the value, or beside the plain "value" that wraps it.
bool has_bad_quality(const Json& json, const std::string& pointer) {
  const std::string parent = split_last_key(pointer).first;
  const auto [above, key] = split_last_key(parent);
  const auto is_bad = [&](const std::string& path) {
    const Json* object = find_pointer(json, path);
    return object != nullptr && states_bad_quality(*object);
  };
  return is_bad(parent) || (!key.empty() && is_plain_value_key(key.substr(1)) && is_bad(above));
}

/// A step of a path that stands for elements of an array: "/*" or "/key=text".
struct Choice {
  const Json* array = nullptr;
  std::size_t at = 0;  ///< where the step starts in the path
  std::string step;

  [[nodiscard]] bool takes(const Json& element) const {
    if (step == "/*") return true;
    const std::size_t equals = step.find('=');
    std::string key = step.substr(0, equals);
    if (key.starts_with("/tags.") && element.contains("tags")) key[key.find('.')] = '/';
    const Json* name = find_pointer(element, key);
    return name != nullptr && pointer_step(plain_text(*name)).substr(1) == step.substr(equals + 1);
  }
};

/// In an object, "*" and "a=b" are keys like any other.
std::optional<Choice> first_choice(const Json& json, const std::string& pointer) {
  for (std::size_t at = 0, end = 0; at < pointer.size(); at = end) {
    end = std::min(pointer.find('/', at + 1), pointer.size());
    std::string step = pointer.substr(at, end - at);
    if (step != "/*" && step.find('=') == std::string::npos) continue;
    const Json* array = find_pointer(json, pointer.substr(0, at));
    if (array != nullptr && array->is_array()) return Choice{array, at, std::move(step)};
  }
  return std::nullopt;
}

/// Puts `index` for the first step that is `step`, or else for the first `*`.
std::string with_index(std::string pointer, const std::string& step, std::size_t index) {
  for (const std::string& old : {step, std::string("/*")}) {
    if (const std::size_t at = (pointer + "/").find(old + "/"); at != std::string::npos)
      return pointer.replace(at + 1, old.size() - 1, std::to_string(index));
  }
  return pointer;
}

/// Refuses the elements of a batch if they bear different names, as they are different quantities.
class OneSeries {
 public:
  void add(const Json& element) {
    for (const std::string& step : name_steps(element)) {
      const std::string& first = names_.emplace(step.substr(0, step.find('=')), step).first->second;
      if (first == step) continue;
      throw InputError("its JSON has values of different names; pick one in value_path, with " +
                       in_quotes(first) + " or " + in_quotes(step) + " for the array's index");
    }
  }

 private:
  std::map<std::string, std::string> names_;  ///< by key
};

class SampleFinder {
 public:
  std::vector<Sample> samples;
  bool has_other_tags = false;

  void add(const Json& json, const JsonPaths& paths) {
    const std::optional<Choice> choice = first_choice(json, paths.value);
    if (!choice) {
      add_value(json, paths);
      add_history(json, paths);
      return;
    }
    OneSeries series;
    for (std::size_t i = 0; i < choice->array->size(); ++i) {
      const Json& element = (*choice->array)[i];
      if (!choice->takes(element)) continue;
      const std::size_t before = samples.size();
      std::string value = paths.value;
      value.replace(choice->at + 1, choice->step.size() - 1, std::to_string(i));
      add(json, {value, with_index(paths.time, choice->step, i), paths.needs_time});
      if (samples.size() > before) series.add(element);
    }
    const auto taken = [&](const Json& element) { return choice->takes(element); };
    if (!choice->array->empty() &&
        std::none_of(choice->array->begin(), choice->array->end(), taken))
      has_other_tags = true;
  }

  void add_messages(const Json& messages, const JsonPaths& paths) {
    OneSeries series;
    for (const Json& message : messages) {
      const std::size_t before = samples.size();
      add(message, paths);
      if (samples.size() > before) series.add(message);
    }
  }

 private:
  void add_value(const Json& json, const JsonPaths& paths) {
    const Json* value = find_pointer(json, paths.value);
    if (value == nullptr) return;
    samples.push_back({value, find_pointer(json, paths.time), paths.needs_time, is_exercise(json),
                       stated_unit(json, paths.value), has_bad_quality(json, paths.value)});
  }

  /// The readings that a device sends again after a gap, under the same key as the present one.
  void add_history(const Json& json, const JsonPaths& paths) {
    const auto [parent, key] = split_last_key(paths.value);
    const std::string path = parent + "/history";
    const Json* history = find_pointer(json, path);
    if (history == nullptr || !history->is_array()) return;
    const std::string time_key = split_last_key(paths.time).second;
    for (std::size_t i = 0; i < history->size(); ++i) {
      const Json& past = (*history)[i];
      Sample sample{find_pointer(past, key), nullptr, true, is_exercise(json)};
      if (sample.value == nullptr) continue;
      for (const char* name : {time_key.c_str(), "/timestamp", "/time", "/ts"}) {
        if (sample.time == nullptr) sample.time = find_pointer(past, name);
      }
      sample.unit = stated_unit(json, (path + pointer_step(std::to_string(i))).append(key));
      sample.bad_quality = states_bad_quality(past);
      samples.push_back(sample);
    }
  }
};

/// In CSIJSON, a field's name or its value in one record stands for its value in every record.
std::optional<std::size_t> csijson_field(const Json& json, const std::string& value_path) {
  const Json* fields = find_pointer(json, "/head/fields");
  if (fields == nullptr || !fields->is_array()) return std::nullopt;
  for (std::size_t i = 0; i < fields->size(); ++i) {
    if ((value_path.starts_with("/data/") && value_path.ends_with("/vals/" + std::to_string(i))) ||
        value_path == "/" + text_at((*fields)[i], {"name"}))
      return i;
  }
  return std::nullopt;
}

SampleFinder find_samples(const Json& json, const JsonPaths& paths) {
  SampleFinder found;
  if (const std::optional<std::size_t> field = csijson_field(json, paths.value)) {
    found.add(json, {"/data/*/vals/" + std::to_string(*field), "/data/*/time", true});
    for (Sample& sample : found.samples)
      sample.unit = {text_at(json["head"]["fields"][*field], {"units"})};
    return found;
  }
  found.add(json, paths);
  if (found.samples.empty() && json.is_array()) found.add_messages(json, paths);
  return found;
}

Time time_from_json(const Json& time, const std::string& time_zone, Time now) {
  if (time.is_number()) {
    const auto count = time.get<double>();
    if (const std::optional<Time> plausible = from_unix_time(count)) return *plausible;
    // A logger whose clock was never set counts seconds or milliseconds from 1970.
    if (count < 0 || count >= 1e14) throw InputError("its time is out of range");
    return after(Time(), count < 1e11 ? count : count / 1000);
  }
  const std::string text = plain_text(time);
  try {
    return DateReader::read_recent(trim(text), time_zone, now);
  } catch (const InputError& error) {
    throw InputError("its time, " + in_quotes(text) + ", " + error.what());
  }
}

double in_stated_unit(double value, const StatedUnit& stated, const std::string& sensor_unit) {
  std::string_view unit = trim(stated.name);
  if (!is_known_unit(unit)) unit = unit.substr(0, unit.find(' '));  // "ft NAVD88"
  if (!is_known_unit(unit)) return value;  // a "unit" may also be a device, such as "RTU-7"
  const std::optional<double> converted = in_sensor_unit(value, unit, sensor_unit);
  if (!converted && !stated.shared) refuse_unit(unit, sensor_unit);
  return converted.value_or(value);
}

double value_from(const Sample& sample, const PayloadFormat& format) {
  if (sample.bad_quality) throw InputError("its value is marked as of bad quality");
  const Json& value = *sample.value;
  if (value.is_number()) return in_stated_unit(value.get<double>(), sample.unit, format.unit);
  const std::string text = plain_text(value);
  if (const auto bare = parse_number(with_decimal_point(text)))
    return in_stated_unit(*bare, sample.unit, format.unit);
  if (const auto written = read_written_value(text, format.unit)) return *written;
  throw InputError("its value at " + in_quotes(format.paths.value) + ", " + in_quotes(text) +
                   ", is not a number");
}

Reading reading_from(const Sample& sample, const PayloadFormat& format, Time now) {
  Reading reading{
      .sensor = format.sensor, .value = value_from(sample, format), .exercise = sample.exercise};
  if (sample.time != nullptr) reading.time = time_from_json(*sample.time, format.time_zone, now);
  if (!reading.time && sample.needs_time)
    throw InputError("its JSON has no time at " + in_quotes(format.paths.time));
  return reading;
}

/// Values that differ at one time are those of several channels, and must not be taken for a fall.
void put_in_order(std::vector<Reading>& readings) {
  const auto time_of = [](const Reading& reading) { return reading.time.value_or(Time::max()); };
  std::ranges::stable_sort(readings, {}, time_of);
  const auto clash = [](const Reading& a, const Reading& b) {
    return a.time == b.time && a.value != b.value;
  };
  if (std::ranges::adjacent_find(readings, clash) != readings.end())
    throw InputError("its JSON has several values, and no separate time for each");
  const auto same = [&](const Reading& a, const Reading& b) { return time_of(a) == time_of(b); };
  readings.erase(std::unique(readings.begin(), readings.end(), same), readings.end());
}

}  // namespace

Batch decode_json(std::string_view text, const PayloadFormat& format, Time now) {
  const Json json = parse_json_message(text);
  const auto [samples, has_other_tags] = find_samples(json, format.paths);
  // A gateway that reports by exception sends only the tags that have changed.
  if (samples.empty() && has_other_tags) return {};
  if (samples.empty())
    throw InputError("its JSON has no value at " + in_quotes(format.paths.value));

  Batch batch;
  for (const Sample& sample : samples) {
    try {
      batch.readings.push_back(reading_from(sample, format, now));
    } catch (const InputError& error) {
      if (batch.fault.empty()) batch.fault = error.what();
    }
  }
  if (batch.readings.empty()) throw InputError(batch.fault);
  put_in_order(batch.readings);
  return batch;
}

}  // namespace tocsin

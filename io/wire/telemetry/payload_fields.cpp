#include "io/wire/telemetry/payload_fields.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <tuple>

#include "io/base/text/number.hpp"
#include "io/base/time/dates.hpp"
#include "io/wire/telemetry/json_conventions.hpp"
#include "io/wire/telemetry/json_message.hpp"
#include "io/wire/telemetry/reading_payload.hpp"
#include "io/wire/telemetry/sparkplug.hpp"
#include "io/wire/telemetry/written_value.hpp"

namespace tocsin {
namespace {

/// Such as "last_boot_time", which is not when the reading was taken.
bool names_another_event(const std::string& key) {
  static const std::set<std::string> events{
      "boot",    "booted", "reboot",   "restart",    "reset",       "start",     "started",
      "startup", "uptime", "boottime", "next",       "install",     "installed", "expires",
      "expiry",  "build",  "firmware", "calibrated", "calibration", "join",      "joined",
      "sync",    "alarm",  "min",      "max"};
  return std::ranges::any_of(words_in_label(key),
                             [](const std::string& word) { return events.contains(word); });
}

bool names_a_time(const std::string& key) {
  const std::vector<std::string> words = words_in_label(key);
  return is_digits(key) || std::ranges::any_of(words, [](const std::string& word) {
           return word == "t" || word == "ts" || word == "at" || word == "epoch" ||
                  word == "date" || word.ends_with("time") || word.starts_with("timestamp");
         });
}

/// A tag's name speaks of its value, and not of the quality or the age beside it.
bool is_beside_a_value(const Json& parent, const std::string& key) {
  return !is_plain_value_key(key) &&
         std::ranges::any_of(std::array{"v", "val", "value", "Value"},
                             [&](const char* name) { return parent.contains(name); });
}

class FieldCollector {
 public:
  FieldCollector(const std::string& time_zone, Time now) : time_zone_(time_zone), now_(now) {}

  std::vector<PayloadField> collect(const Json& json) && {
    visit(json, {});
    batches_.insert(batches_.end(), fields_.begin(), fields_.end());
    return std::move(batches_);
  }

 private:
  static constexpr std::size_t kMaxFields = 500;

  /// Where a value is, by its own path and by one that has a name for each named element, and `*`
  /// for an unnamed one in the innermost array.
  struct Position {
    std::string path;
    std::string each_path;
    std::string time_path;
    std::string each_time_path;  ///< only of a time within that array's element
    std::string label;
    std::string tag_path;  ///< as `path`, but with names in place of indices
    std::string tag_time_path;
  };

  [[nodiscard]] std::optional<Time> time_in(const std::string& key, const Json& value) const {
    const bool named = names_a_time(key);
    if (value.is_number()) return named ? from_unix_time(value.get<double>()) : std::nullopt;
    const std::string text = value.is_string() ? value.get<std::string>() : "";
    if (date_form(text) <= DateForm::day || (!named && parse_number(text))) return std::nullopt;
    try {
      return DateReader::read_recent(text, time_zone_, now_);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  /// The key of the time beside a value. It may also have the times of its last boot and the like.
  [[nodiscard]] std::optional<std::string> time_key_in(const Json& parent) const {
    std::optional<std::string> best;
    std::tuple<bool, Time::duration> best_rank;
    for (const auto& item : parent.items()) {
      const std::optional<Time> time = time_in(item.key(), item.value());
      if (!time || names_another_event(item.key())) continue;
      const std::string name = lower_case(item.key());
      const std::tuple rank(name != "time" && name != "timestamp" && name != "ts" && name != "t",
                            abs(*time - now_));
      if (best && rank >= best_rank) continue;
      best = item.key();
      best_rank = rank;
    }
    return best;
  }

  /// By the first name that differs from that of the array's first or last element, if any does.
  static std::string naming_step(const Json& array, const Json& element) {
    const std::vector<std::string> steps = name_steps(element);
    for (const std::string& step : steps) {
      for (const Json* other : {&array.front(), &array.back()}) {
        if (std::ranges::count(name_steps(*other), step) == 0) return step;
      }
    }
    return steps.empty() ? "" : steps[0];
  }

  void visit(const Json& parent, Position at) {
    const std::optional<std::string> time_key = time_key_in(parent);
    if (time_key) {
      at.time_path = at.path + pointer_step(*time_key);
      at.tag_time_path = at.tag_path + pointer_step(*time_key);
      if (!at.each_path.empty()) at.each_time_path = at.each_path + pointer_step(*time_key);
    }
    for (const auto& item : parent.items()) {
      if (fields_.size() == kMaxFields) return;
      const std::string& key = item.key();
      if (key == "*" || time_in(key, item.value())) continue;
      Position inner = at;
      inner.path += pointer_step(key);
      const std::string name = parent.is_array() ? naming_step(parent, item.value()) : "";
      inner.tag_path += name.empty() ? pointer_step(key) : name;
      if (!name.empty()) {
        inner.label += " " + name.substr(name.find('=') + 1);
        inner.each_path.clear();
        inner.each_time_path.clear();
      } else if (parent.is_array() && item.value().is_structured()) {
        inner.each_path = at.tag_path + "/*";
        inner.each_time_path.clear();
      } else if (!at.each_path.empty()) {
        inner.each_path += pointer_step(key);
      }
      // A tag's name stays last in its value's label, as it may end in a unit.
      if (parent.is_object() && !(is_plain_value_key(key) && at.tag_path != at.path))
        inner.label += " " + key;
      if (item.value().is_structured()) {
        visit(item.value(), std::move(inner));
      } else {
        add(parent, key, item.value(), inner);
      }
    }
  }

  void add(const Json& parent, const std::string& key, const Json& value, const Position& at) {
    const std::string text = value.is_string() ? with_decimal_point(plain_text(value)) : "";
    const std::optional<NumberWithUnit> written = parse_number_with_unit(text);
    if (!value.is_number() && !written) return;
    PayloadField field{at.path, at.time_path, at.label, std::string(written ? written->unit : "")};
    if (field.unit.empty()) field.unit = unit_beside(parent, key);
    field.fragile = at.tag_path != at.path;
    if (is_plain_value_key(key) && !field.fragile)
      field.label += " " + text_at(parent, {"name", "n", "type", "parameter"});
    fields_.push_back(field);
    if (!at.each_time_path.empty() && batch_paths_.insert(at.each_path).second)
      batches_.push_back({at.each_path, at.each_time_path, field.label, field.unit});
    if (field.fragile && !is_beside_a_value(parent, key) && batch_paths_.insert(at.tag_path).second)
      batches_.push_back({at.tag_path, at.tag_time_path, field.label, field.unit});
  }

  const std::string& time_zone_;
  Time now_;
  std::vector<PayloadField> fields_;
  std::vector<PayloadField> batches_;
  std::set<std::string> batch_paths_;
};

std::vector<PayloadField> csijson_fields(const Json& names) {
  std::vector<PayloadField> fields;
  for (const Json& field : names) {
    const std::string name = text_at(field, {"name"});
    if (!name.empty()) fields.push_back({"/" + name, "", name, text_at(field, {"units"})});
  }
  return fields;
}

}  // namespace

std::vector<PayloadField> fields_in(const Message& message, const std::string& time_zone,
                                    Time now) {
  if (SparkplugMetric::is_sparkplug_topic(message.topic)) {
    std::vector<PayloadField> fields;
    for (const std::string& name : SparkplugMetric::names_in(message))
      fields.push_back({name, "", name, ""});
    return fields;
  }
  require_reading_size(message.payload);
  const std::string_view text = trim(message.payload);
  if (!text.starts_with('{') && !text.starts_with('[')) {
    const std::string number = with_decimal_point(text);
    const std::optional<NumberWithUnit> written = parse_number_with_unit(number);
    return {{.unit = std::string(written ? written->unit : "")}};
  }
  const Json json = parse_json_message(text);
  if (const Json* names = find_pointer(json, "/head/fields"); names != nullptr && names->is_array())
    return csijson_fields(*names);
  return FieldCollector(time_zone, now).collect(json);
}

bool has_numbered_history(const std::string& payload) {
  if (payload.size() > kMaxReadingBytes || !trim(payload).starts_with('{')) return false;
  try {
    const Json json = parse_json(trim(payload));
    const Json* first = find_pointer(json, "/1");
    return first != nullptr && first->is_array() && first->size() > 1 && first->back().is_string();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace tocsin

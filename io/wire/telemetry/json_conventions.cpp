#include "io/wire/telemetry/json_conventions.hpp"

#include <algorithm>

#include "io/base/text/number.hpp"
#include "io/base/time/dates.hpp"
#include "io/wire/telemetry/written_value.hpp"

namespace tocsin {
namespace {

/// A count or a UUID, which differs between the readings of one series.
bool is_serial(const std::string& text) {
  constexpr std::size_t kShortestUuid = 24;
  return is_digits(text) ||
         (text.size() >= kShortestUuid &&
          text.find_first_not_of("0123456789abcdefABCDEF-") == std::string::npos);
}

/// RFC 8428, section 4.6.
void resolve_senml(Json& json) {
  // Elsewhere "bv" may be a battery's voltage.
  const auto is_named = [](const Json& record) { return !text_at(record, {"bn", "n"}).empty(); };
  if (!json.is_array() || std::none_of(json.begin(), json.end(), is_named)) return;
  constexpr std::size_t kLongestBase = 256;  // each record gets a copy
  Json base = Json::object();
  for (Json& record : json) {
    if (!record.is_object()) continue;
    for (const char* key : {"bn", "bu"}) {
      if (record.contains(key)) base[key] = text_at(record, {key}).substr(0, kLongestBase);
    }
    for (const char* key : {"bt", "bv"}) {
      if (record.contains(key) && record[key].is_number()) base[key] = record[key];
    }
    if (base.contains("bn")) record["n"] = text_at(base, {"bn"}) + text_at(record, {"n"});
    if (base.contains("bu") && !record.contains("u")) record["u"] = base["bu"];
    if (base.contains("bt") && !record.contains("t")) record["t"] = 0;
    for (const auto& [key, base_key] : {std::pair("t", "bt"), {"v", "bv"}}) {
      if (base.contains(base_key) && record.contains(key) && record[key].is_number())
        record[key] = base[base_key].get<double>() + record[key].get<double>();
    }
  }
}

/// Both keys get the whole time, so that a path to the date does not read as midnight.
void join_dates_and_times(Json& json) {
  if (!json.is_structured()) return;
  for (Json& inner : json) join_dates_and_times(inner);
  for (const auto& [date_key, time_key] :
       {std::pair("date", "time"), {"Date", "Time"}, {"DATE", "TIME"}}) {
    const std::string date = text_at(json, {date_key});
    const std::string whole = date + " " + text_at(json, {time_key});
    if (date_form(date) == DateForm::day && date_form(whole) > DateForm::day)
      json[date_key] = json[time_key] = whole;
  }
}

}  // namespace

std::string text_at(const Json& object, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    const auto found = object.find(key);
    if (found != object.end() && found->is_string()) return found->get<std::string>();
  }
  return "";
}

std::string plain_text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

std::string pointer_step(const std::string& key) {
  std::string step = "/";
  for (const char letter : key)
    step += letter == '~' ? "~0" : letter == '/' ? "~1" : std::string(1, letter);
  return step;
}

bool is_plain_value_key(const std::string& key) {
  const std::string name = lower_case(key);
  return name == "value" || name == "v" || name == "val";
}

std::vector<std::string> name_steps(const Json& element) {
  std::vector<std::string> steps;
  if (!element.is_object()) return steps;
  for (const std::string_view wanted : {"name", "n", "tag", "tagname", "id", "parameter",
                                        "variable", "metric", "key", "sensor", "channel", "type"}) {
    for (const auto& item : element.items()) {
      if (item.value().is_structured() || lower_case(item.key()) != wanted) continue;
      const std::string name = plain_text(item.value());
      const bool may_count = wanted == "id" || wanted == "n" || wanted == "key";
      if (!may_count || (item.value().is_string() && !is_serial(name)))
        steps.push_back(pointer_step(item.key() + "=" + name));
    }
  }
  return steps;
}

std::string unit_beside(const Json& object, const std::string& key) {
  std::string own = text_at(object, {(key + "_unit").c_str(), (key + "Unit").c_str()});
  // A key such as "distance_mm" is not in the unit that its neighbours share.
  if (!own.empty() || !unit_in_label(key).empty()) return own;
  return text_at(object, {"unit", "units", "Unit", "Units", "uom", "u"});
}

Json parse_json_message(std::string_view text) {
  Json json = parse_json(text);
  resolve_senml(json);
  join_dates_and_times(json);
  return json;
}

}  // namespace tocsin

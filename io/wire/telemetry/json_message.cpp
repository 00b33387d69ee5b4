#include "io/wire/telemetry/json_message.hpp"

#include <algorithm>

#include "io/base/time/dates.hpp"
#include "io/base/time/zones.hpp"
#include "io/wire/telemetry/json_conventions.hpp"

namespace tocsin {
namespace {

/// Mends what loggers write and JSON forbids: Python's NaN, and one object after another.
std::string as_strict_json(std::string_view text) {
  std::string strict;
  bool in_string = false;
  bool several = false;
  while (!text.empty()) {
    std::size_t taken = in_string && text[0] == '\\' ? 2 : 1;
    std::string_view put = text.substr(0, taken);
    if (text[0] == '"') in_string = !in_string;
    for (const std::string_view word : {"NaN", "nan", "Infinity", "-Infinity"}) {
      if (in_string || !text.starts_with(word)) continue;
      taken = word.size();
      put = "null";
    }
    if (!in_string && text[0] == '}' && trim(text.substr(1)).starts_with('{')) {
      several = true;
      put = "},";
    }
    strict += put;
    text.remove_prefix(std::min(taken, text.size()));
  }
  return several ? "[" + strict + "]" : strict;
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

/// Takes the time out of .NET's "/Date(1772366400000+0100)/", and drops the zone's name that
/// JavaScript and Java put after an offset.
std::string bare_time(const std::string& text) {
  constexpr std::string_view kDotNet = "/Date(";
  if (text.starts_with(kDotNet))
    return text.substr(kDotNet.size(), text.find_first_of("+-)") - kDotNet.size());
  const std::string before(trim(text.substr(0, text.find_first_of("(["))));
  return before != text && date_form(before) == DateForm::instant ? before : text;
}

void complete_times(Json& json) {
  if (!json.is_structured()) return;
  Json* date = nullptr;
  Json* time = nullptr;
  std::string zone;
  for (const auto& item : json.items()) {
    Json& value = item.value();
    complete_times(value);
    if (!value.is_string()) continue;
    value = bare_time(plain_text(value));
    const std::string key = plain_key(item.key());
    if (key == "date" || key == "dateutc") date = &value;
    if (key == "time" || key == "timeutc") time = &value;
    if (key == "timezone" || key == "tz" || key == "utcoffset") zone = plain_text(value);
  }
  // Both keys get the whole time, so that a path to the date does not read as midnight.
  if (date != nullptr && time != nullptr && date_form(plain_text(*date)) == DateForm::day) {
    const std::string whole = plain_text(*date) + " " + plain_text(*time);
    if (date_form(whole) > DateForm::day) *date = *time = whole;
  }
  for (const auto& item : json.items()) {
    Json& value = item.value();
    if (!value.is_string() || date_form(plain_text(value)) != DateForm::local_time) continue;
    const std::string own = zone_named_in(item.key());
    const std::string whole = plain_text(value) + " " + (own.empty() ? zone : own);
    if (date_form(whole) == DateForm::instant) value = whole;
  }
}

}  // namespace

Json parse_json_message(std::string_view text) {
  Json json = parse_json(as_strict_json(text));
  resolve_senml(json);
  complete_times(json);
  return json;
}

}  // namespace tocsin

#include "io/wire/telemetry/json_conventions.hpp"

#include "io/base/text/number.hpp"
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

/// The first member that has one of these names, in any letter case and with or without "_".
const Json* member_named(const Json& object, std::initializer_list<std::string_view> names) {
  if (!object.is_object()) return nullptr;
  for (const std::string_view wanted : names) {
    for (const auto& item : object.items()) {
      if (plain_key(item.key()) == wanted) return &item.value();
    }
  }
  return nullptr;
}

/// FIWARE and OPC UA name units by the codes of UN/CEFACT's recommendation 20.
std::string from_unit_code(std::string text) {
  for (const auto& [code, name] : {std::pair("MTR", "m"),
                                   {"CMT", "cm"},
                                   {"MMT", "mm"},
                                   {"FOT", "ft"},
                                   {"INH", "in"},
                                   {"MQS", "m3/s"},
                                   {"MQH", "m3/h"},
                                   {"MBR", "mbar"}}) {
    if (text == code) return name;
  }
  return text;
}

}  // namespace

std::string text_at(const Json& object, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    const auto found = object.find(key);
    if (found != object.end() && found->is_string()) return found->get<std::string>();
  }
  return "";
}

std::string plain_key(const std::string& key) {
  std::string name = lower_case(key);
  std::erase(name, '_');
  return name;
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
  for (const std::string_view wanted :
       {"name", "n", "tag", "tagname", "id", "parameter", "variable", "metric", "key", "sensor",
        "channel", "type", "nodeid", "tagid", "sensorid", "deviceid", "deveui", "device"}) {
    for (const auto& item : element.items()) {
      if (item.value().is_structured() || plain_key(item.key()) != wanted) continue;
      const std::string name = plain_text(item.value());
      const bool may_count = wanted == "id" || wanted == "n" || wanted == "key";
      if (!may_count || (item.value().is_string() && !is_serial(name)))
        steps.push_back(pointer_step(item.key() + "=" + name));
    }
  }
  if (const Json* tags = find_pointer(element, "/tags"); tags != nullptr && tags->is_object()) {
    for (const auto& tag : tags->items())  // Telegraf's
      steps.push_back(pointer_step("tags." + tag.key() + "=" + plain_text(tag.value())));
  }
  return steps;
}

std::string unit_beside(const Json& object, const std::string& key) {
  std::string own = text_at(object, {(key + "_unit").c_str(), (key + "Unit").c_str()});
  // A key such as "distance_mm" is not in the unit that its neighbours share.
  if (!own.empty() || !unit_in_label(key).empty()) return own;
  const Json* attributes = member_named(object, {"attributes"});  // Home Assistant's
  for (const Json* holder : {&object, attributes}) {
    const Json* unit =
        holder == nullptr
            ? nullptr
            : member_named(*holder, {"unit", "units", "uom", "u", "unitofmeasurement",
                                     "unitofmeasure", "engunit", "engunits", "unitcode"});
    if (unit == nullptr) continue;
    return from_unit_code(unit->is_string() ? plain_text(*unit) : text_at(*unit, {key.c_str()}));
  }
  return "";
}

bool states_bad_quality(const Json& object) {
  constexpr double kFirstBadStatus = 0x8000'0000;
  const auto is_bad = [](const Json* quality) {
    if (quality == nullptr) return false;
    if (quality->is_number()) return quality->get<double>() >= kFirstBadStatus;
    return *quality == false ||
           (quality->is_string() && lower_case(plain_text(*quality)).starts_with("bad"));
  };
  const Json* quality = member_named(object, {"q", "quality", "statuscode"});
  return is_bad(quality) ||
         (quality != nullptr && is_bad(member_named(*quality, {"code", "symbol"})));
}

}  // namespace tocsin

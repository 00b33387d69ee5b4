#include "io/wire/telemetry/reading_payload.hpp"

#include <random>

#include "engine/core/error.hpp"
#include "tests/support/catch.hpp"

namespace tocsin::test {

using namespace std::literals;

namespace {

constexpr Time kMeasured = std::chrono::sys_days(2026y / 3 / 1) + 12h;

Reading only_reading(const std::string& payload, const PayloadFormat& format = {},
                     Time now = kMeasured) {
  const Batch batch = decode_payload(payload, format, now);
  REQUIRE(batch.readings.size() == 1);
  return batch.readings[0];
}

}  // namespace

TEST_CASE("a reading comes as a number, as JSON or as a Reading") {
  // Spelt out from the wire format: time { seconds: 1772366400 } value: 99.5
  const std::string wire = "\x0a\x06\x08\xc0\xd4\x90\xcd\x06\x11\0\0\0\0\0\xe0\x58\x40"s;
  CHECK(encode_reading({0, kMeasured, 99.5}) == wire);
  for (
      const std::string& payload :
      {wire, R"({"time": "2026-03-01T13:00:00+01:00", "value": 99.5})"s,
       R"({"date": "01.03.2026", "time": "12:00:00", "value": 99.5})"s,
       R"({"time": "26/03/01,17:45:00+23", "value": 99.5})"s,  // 23 quarters of an hour
       R"({"time": "26/03/01,04:00:00-32", "value": 99.5})"s,
       R"({"time": "2026-03-01 07:00", "timezone": "-05:00", "value": 99.5, "heat": NaN})"s,
       R"js({"time": "Sun Mar 01 2026 13:00:00 GMT+0100 (Central European Standard Time)", "value": 99.5})js"s,
       R"({"time": "2026-03-01T13:00+01:00[Europe/Paris]", "value": 99.5, "quality": "Good"})"s,
       R"js({"time": "/Date(1772366400000+0100)/", "value": 99.5, "note": "\"NaN}{"})js"s,
       R"({"value": "99.5", "time": 1772366400, "exercise": false})"s,
       R"({"value": 99.5, "time": 1772366400000, "battery": [3.1]})"s}) {
    const Reading reading = only_reading(payload);
    CHECK(reading.value == 99.5);
    CHECK(reading.time == kMeasured);
    CHECK_FALSE(reading.exercise);
  }
  CHECK(only_reading(" 9.95e1\r\n").value == 99.5);
  CHECK_FALSE(only_reading("99.5").time);
  CHECK(only_reading(encode_reading({.value = 0})).value == 0);
  CHECK(only_reading(R"({"value": 1, "exercise": true})").exercise);
}

TEST_CASE("a payload that is no reading is refused with the cause") {
  const auto [payload, cause] = GENERATE(table<std::string, std::string>({
      {"", "empty"},
      {"nan", "not a finite number"},
      {"99,5", "not a finite number"},
      {R"({"value": 99)", "not valid JSON"},
      {R"({"level": 99})", "no value at \"/value\""},
      {R"({"value": true})", "not a number"},
      {R"({"value": "4,600m"})", R"(at "/value", "4,600m", is not a number)"},
      {R"({"value": 1, "q": false})", "bad quality"},
      {R"({"value": 0, "Quality": "BAD"})", "bad quality"},
      {R"({"value": 0, "StatusCode": {"Code": 2156658688}})", "bad quality"},
      {R"([{"NodeId": "a", "value": 1, "time": 1}, {"NodeId": "b", "value": 2, "time": 2}])",
       "different names"},
      {R"([{"tags": {"s": "a"}, "value": 1, "time": 1}, {"tags": {"s": "b"}, "value": 2, "time": 2}])",
       "/tags.s=a"},
      {R"({"value": 1, "unit": "gpm"})", "but the sensor reads m"},
      {R"({"value": 1, "unit": "acre-ft"})", "but the sensor reads m"},
      {R"({"value": 1, "unit": "psi"})", "but the sensor reads m"},
      {R"([{"name": "a", "value": 1, "time": 1}, {"name": "b", "value": 2, "time": 2}])",
       "different names"},
      {R"({"value": 1, "time": "noon"})", "is not a date and time such as 2026"},
      {R"({"value": 1, "time": 1e300})", "out of range"},
      {"{\"value\":" + std::string(5000, '['), "nested"},
      {std::string(kMaxReadingBytes + 1, '1'), "larger"},
  }));
  CHECK_THROWS_WITH(only_reading(payload), ContainsSubstring(cause));
}

TEST_CASE("every reading of a batch is read, oldest first") {
  const std::string csijson = R"({"head": {"fields": [{"name": "Batt"}, {"name": "Lvl"}]}, "data": [
      {"time": "2026-03-01T12:58:00", "no": 7, "vals": [13.2, 1]},
      {"time": "2026-03-01T12:59:00", "no": 8, "vals": [13.1, 2]},
      {"time": "2026-03-01T13:00:00", "no": 9, "vals": [13.0, 3]}]})";
  const auto [payload, value, time] = GENERATE_REF(table<std::string, std::string, std::string>({
      {csijson, "/Lvl", "/time"},
      {R"([{"bn": "d/", "bt": 1772366400, "n": "lake", "v": 3}, {"n": "batt", "t": -1, "v": 12},
          {"n": "lake", "t": -60, "v": 2}, {"n": "lake", "t": -120, "v": 1}])",
       "/n=d~1lake/v", "/n=d~1lake/t"},
      {R"([{"id": "7", "t": 1772366280, "v": 1}, {"id": "8", "t": 1772366340, "v": 2},
          {"id": "9", "t": 1772366400, "v": 3}])",
       "/*/v", "/*/t"},
      {R"({"time_utc": "2026-03-01 11:58", "v": 1}
          {"time_utc": "2026-03-01 11:59", "v": 2}
          {"time_utc": "2026-03-01 12:00", "v": 3})",
       "/v", "/time_utc"},
      {csijson, "/data/0/vals/1", "/data/0/time"},
      {csijson, "/data/*/vals/1", "/data/*/time"},
      {R"([{"t": 1772366400, "v": 3}, {"t": 1772366280, "v": 1}, {"t": 1772366340, "v": 2}])", "/v",
       "/t"},
      {R"({"t": [1772366280, 1772366340, 1772366400], "v": [1, 2, 3]})", "/v/*", "/t/*"},
      {R"({"t": 1772366400, "o": {"v": 3, "history": [{"timestamp": 1772366340, "v": 2},
          {"timestamp": 1772366300, "battery": 90}, {"timestamp": 1772366280, "v": 1},
          {"timestamp": 1772366400, "v": 3}]}})",
       "/o/v", "/t"},
  }));
  CAPTURE(payload, value);
  const Batch batch = decode_payload(payload, {0, {value, time}, "m", "Europe/Paris"}, kMeasured);
  CHECK(batch.fault.empty());
  REQUIRE(batch.readings.size() == 3);
  for (int i = 0; i < 3; ++i) {
    CHECK(batch.readings[i].value == i + 1);
    CHECK(batch.readings[i].time == kMeasured - (2 - i) * 1min);
  }
}

TEST_CASE("a bad record costs a batch no other, and channels are not taken for a batch") {
  const Batch batch = decode_payload(
      R"([{"time": 1772366340, "value": "NAN"}, {"time": 1772366400, "value": 3, "exercise": true}])",
      {}, kMeasured);
  REQUIRE(batch.readings.size() == 1);
  CHECK(batch.readings[0].exercise);
  CHECK_THAT(batch.fault, ContainsSubstring("NAN"));

  const std::string channels =
      R"([{"time": 1772366400, "value": 99}, {"time": 1772366400, "value": 3.3}])";
  CHECK(only_reading(channels, {0, {"/0/value", "/0/time"}}).value == 99);
  CHECK_THROWS_WITH(only_reading(channels), ContainsSubstring("no separate time"));
  CHECK_THROWS_WITH(only_reading(R"([{"value": 99}, {"value": 3.3}])"),
                    ContainsSubstring("no separate time"));
  CHECK_THROWS_WITH(only_reading(R"({"history": [{"value": 99}]})"), ContainsSubstring("no time"));
}

TEST_CASE("a tag is picked by its name, and is never mixed with another") {
  const std::string tags = R"({"values": [{"id": "Batt", "v": 12.1, "t": 1772366399},
      {"id": "Dam.Level", "v": 4.6, "t": 1772366400}], "a=b": 7})";
  const Reading reading = only_reading(tags, {0, {"/values/id=Dam.Level/v", "/values/*/t"}});
  CHECK(reading.value == 4.6);
  CHECK(reading.time == kMeasured);
  CHECK(only_reading(tags, {0, {"/a=b"}}).value == 7);
  CHECK(decode_payload(tags, {0, {"/values/id=Gate/v"}}, kMeasured).readings.empty());
  CHECK_THROWS_WITH(only_reading(tags, {0, {"/values/*/v", "/values/*/t"}}),
                    ContainsSubstring("/id=Dam.Level"));
}

TEST_CASE("a unit beside the value is converted, unless it is another's") {
  const auto [payload, path, metres] = GENERATE(table<std::string, std::string, double>({
      {R"({"value": 10, "unit": "ft"})", "/value", 3.048},
      {R"({"value": "10", "units": "ft NAVD88"})", "/value", 3.048},
      {R"({"value": "2 m", "unit": "ft"})", "/value", 2},
      {R"({"a": 10, "a_unit": "ft", "unit": "V"})", "/a", 3.048},
      {R"({"unit": "ft", "all": [{"a": 10}]})", "/all/*/a", 3.048},
      {R"({"head": {"fields": [{"name": "a", "units": "ft"}]},
          "data": [{"time": 1772366400, "vals": [10]}]})",
       "/a", 3.048},
      {R"({"state": "10", "attributes": {"unit_of_measurement": "ft"}})", "/state", 3.048},
      {R"({"a": 10, "b": 2, "units": {"a": "ft", "b": "V"}})", "/a", 3.048},
      {R"({"a": {"value": 10, "unitCode": "FOT"}})", "/a/value", 3.048},
      {R"([{"tags": {"s": "x"}, "v": 1}, {"tags": {"s": "y"}, "v": 2}])", "/tags.s=y/v", 2},
      {R"([{"bv": 3.6, "v": 10}])", "/v", 10},
      {R"({"value": 10, "unit": "RTU-7"})", "/value", 10},
      {R"({"a": 10, "battery": 3, "unit": "V"})", "/a", 10},
      {R"({"a_m": 10, "b": 3, "unit": "ft"})", "/a_m", 10},
  }));
  CAPTURE(payload);
  CHECK(only_reading(payload, {0, {path}}).value == Approx(metres));
  CHECK_THROWS_WITH(only_reading(R"({"a": 6, "battery": 3, "unit": "psi"})", {0, {"/a"}}),
                    ContainsSubstring("psi"));
}

TEST_CASE("a message's time may be local, or an epoch in any unit") {
  const auto time_of = [](const std::string& time, Time now) {
    return only_reading(R"({"value": 1, "time": )" + time + "}", {.time_zone = "Europe/Paris"}, now)
        .time;
  };
  for (const char* time :
       {R"("2026-03-01T13:00:00")", R"("2026-03-01 13:00")", R"("01/03/2026 13:00:00")",
        R"("3/1/2026 1:00 PM")", R"("26/03/01,13:00:00")", R"("2026-03-01T12:00:00.000000000Z")",
        R"("1772366400")", R"("1772366400000")", "1772366400000000", "1772366400000000000",
        R"("1772366400000000000")", R"("20260301130000")", R"("2026030113")"}) {
    CAPTURE(time);
    CHECK(time_of(time, kMeasured + 5s) == kMeasured);
  }
  // In Paris, 02:30 comes at 00:30 and at 01:30 UTC on this day.
  constexpr Time kDay = std::chrono::sys_days(2026y / 10 / 25);
  CHECK(time_of(R"("2026-10-25T02:30:00")", kDay + 70min) == kDay + 30min);
  CHECK(time_of(R"("2026-10-25T02:30:00")", kDay + 89min) == kDay + 90min);
  CHECK_THROWS_WITH(time_of(R"("2026-03-29T02:30:00")", kMeasured),
                    ContainsSubstring("does not exist"));
  CHECK_THROWS(time_of(R"("20261301120000")", kMeasured));
}

TEST_CASE("a number may come with its unit") {
  const auto value_in = [](const std::string& unit, const std::string& text) {
    const double value = only_reading(text, {.unit = unit}).value;
    CHECK(only_reading(R"({"value": ")" + text + "\"}", {.unit = unit}).value == value);
    return value;
  };
  CHECK(value_in("mm", "3400 mm") == 3400);
  CHECK(value_in("m", "4,60m") == 4.6);
  CHECK(value_in("mm", "3.5m") == Approx(3500));
  CHECK(value_in("m", "10\u00A0Feet") == Approx(3.048));
  CHECK(value_in("mbar", "101.3 kPa") == Approx(1013));
  CHECK(value_in("m3/s", "1000 cfs") == Approx(28.316847));
  CHECK(value_in("scaled", "12.5 mA") == 12.5);
  for (const char* text : {"3.3 V", "14 psi", "5 cfs"})
    CHECK_THROWS_WITH(value_in("m", text), ContainsSubstring("but the sensor reads m"));
  for (const char* text : {"0x1F", "12 ERR", "1 m 20", "3 400 mm", "mm"})
    CHECK_THROWS_WITH(value_in("scaled", text), ContainsSubstring("not a finite number"));
}

TEST_CASE("random bytes are hardly ever a reading") {
  std::mt19937 random(3);
  int taken = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::string payload(4 + random() % 40, ' ');
    for (char& byte : payload) byte = static_cast<char>(random());
    try {
      only_reading(payload);
      ++taken;
    } catch (const InputError&) {
      continue;
    }
  }
  CHECK(taken < 5);
}

}  // namespace tocsin::test

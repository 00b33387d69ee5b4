#include "tests/fuzz/targets.hpp"

#include <cstring>
#include <fstream>
#include <sstream>

#include "hil_tests/rig/scenario.hpp"
#include "io/base/process/workshare.hpp"
#include "io/base/text/placeholders.hpp"
#include "io/files/config/station_config.hpp"
#include "io/files/gis/height_markers.hpp"
#include "io/files/journal/notification_log.hpp"
#include "io/files/journal/state_folder.hpp"
#include "io/files/records/record.hpp"
#include "io/files/records/series_file.hpp"
#include "io/files/site/land_use.hpp"
#include "io/files/site/places.hpp"
#include "io/files/site/site.hpp"
#include "io/files/site/site_layer.hpp"
#include "io/files/terrain/mesh_file.hpp"
#include "io/files/valley/codec.hpp"
#include "io/files/valley/file_header.hpp"
#include "io/files/valley/part_codec.hpp"
#include "io/files/valley/valley_file.hpp"
#include "io/ui/page/operator_access.hpp"
#include "io/ui/page/server.hpp"
#include "io/ui/terminal/plain_lines.hpp"
#include "io/ui/terminal/screen.hpp"
#include "io/wire/mqtt/topics.hpp"
#include "io/wire/plain/plain_message.hpp"
#include "io/wire/protobuf/alert.hpp"
#include "io/wire/protobuf/command.hpp"
#include "io/wire/protobuf/drawdown.hpp"
#include "io/wire/protobuf/status.hpp"
#include "io/wire/telemetry/broker_survey.hpp"
#include "io/wire/telemetry/reading_payload.hpp"
#include "io/wire/telemetry/telemetry.hpp"
#include "tests/support/files.hpp"
#include "tests/support/mesh_files.hpp"

namespace tocsin::test {
namespace {

using Bytes = const std::string&;

const std::filesystem::path kSource = TOCSIN_SOURCE_DIR;
const std::filesystem::path kFlume = kSource / "tests/release/0.1.0/flume";
const std::filesystem::path kState = kSource / "tests/release/0.1.0/flume/state";
const Time kNoon = after(Time(), 1.8e9);
/// With the password "pw", and as few rounds as crypt(5) allows.
constexpr const char* kLogin =
    "ann:$5$rounds=1000$salt$gdEupGonUIiJCMc1vfHpiFjFhRA3Jf3USQ7IYKjZitD";

/// Not synced, unlike the product's own writes, which would be too slow.
std::filesystem::path as_file(Bytes bytes, const std::string& name = "input") {
  static const ScratchFolder folder;
  std::ofstream(folder / name, std::ios::binary) << bytes;
  return folder / name;
}

/// Runs every parser of a target, even if an earlier one refuses the input.
template <class... Parse>
void try_each(Parse... parse) {
  const auto attempt = [](auto one) {
    try {
      one();
    } catch (const InputError&) {
      return;
    }
  };
  (attempt(parse), ...);
}

const Valley& flume() {
  static const Valley valley = [] {
    Valley read = read_valley_file(kFlume / "flume.valley").valley;
    read.time_zone = "Europe/Paris";
    return read;
  }();
  return valley;
}

// Input that starts with ! is taken for an override.
void parse_site(Bytes bytes) {
  if (!bytes.starts_with('!')) return void(read_site(as_file(bytes)));
  read_site(as_file(contents(kFlume / "site.toml")), {bytes.substr(1)});
}

void parse_places(Bytes bytes) {
  Site site;
  read_places({as_file(bytes)}, {}, site);
}

void parse_assets(Bytes bytes) {
  std::vector<std::string> warnings;
  visit_entries({as_file(bytes, "input.csv")}, {}, {"", "", {{0, 0}, {60, 10}}}, warnings,
                [](LayerEntry& /*entry*/) {});
}

void parse_classes(Bytes bytes) {
  std::vector<std::filesystem::path> sources;
  const LandUseTable table({.kind = Setting::Kind::text, .text = "input"}, as_file(bytes), sources);
}

// GDAL reads the raster. Ours is the search of its values, here in rows of 16.
void parse_heights(Bytes bytes) {
  constexpr int kColumns = 16;
  constexpr std::size_t kRowBytes = kColumns * sizeof(float);
  if (bytes.size() < kRowBytes) return;
  const auto read = [&](int first_row, int count, float* values) {
    std::memcpy(values, bytes.data() + first_row * kRowBytes, count * kRowBytes);
  };
  find_height_markers({kColumns, static_cast<int>(bytes.size() / kRowBytes), read}, 10, 1);
}

void parse_record(Bytes bytes) {
  const std::filesystem::path file = as_file(bytes);
  const Valley long_table{
      .sensors = {
          {.id = "a", .column = "value", .unit = "ft", .series = {{"measure", "up"}}},
          {.id = "b", .kind = SensorKind::release, .column = "value", .series = {{"measure", "7"}}},
          {.id = "level"}}};
  try_each([&] { read_record(file, flume()); },
           [&] { read_record(file, long_table, DateOrder::mdy); });
}

void parse_series(Bytes bytes) {
  const std::filesystem::path file = as_file(bytes);
  try_each([&] { read_series(file, {.usual_headings = {"inflow"}, .time_zone = "Europe/Paris"}); },
           [&] { read_series(file, {.quantity = Quantity::level}); },
           [&] {
             read_series(file, {.column = "value", .series = {{"measure", "up"}}});
           });
}

void parse_valley(Bytes bytes) {
  try_each([&] { read_valley_file(as_file(bytes)); }, [&] { decode_entry(bytes, flume()); },
           [&] { decode_valley(bytes); }, [&] { decode_scenario_part(bytes, flume()); },
           [&] { decode_steady_part(bytes, flume()); });
}

void parse_reading(Bytes bytes) {
  Telemetry telemetry(
      {.id = "v",
       .time_zone = "Europe/Paris",
       .sensors = {{.id = "c",
                    .unit = "cfs",
                    .topic = "up/x",
                    .value_path = "/s/*/v",
                    .time_path = "/s/*/t"},
                   {.id = "a", .topic = "up/+/#", .value_path = "/a/0", .time_path = "/time"},
                   {.id = "b", .topic = "spBv1.0/g/DDATA/n/d", .value_path = "L"}}});
  for (const char* topic :
       {"tocsin/v1/v/telemetry/a", "up/x", "spBv1.0/g/DBIRTH/n/d", "spBv1.0/g/DDATA/n/d"})
    telemetry.decode({topic, bytes}, kNoon);
  telemetry.decode({bytes, "1"}, kNoon);
}

// The first line is the topic.
void parse_unknown_message(Bytes bytes) {
  const std::size_t end = std::min(bytes.find('\n'), bytes.size());
  const Message message{bytes.substr(0, end), bytes.substr(std::min(end + 1, bytes.size()))};
  BrokerSurvey survey({.id = "v", .time_zone = "Europe/Paris", .sensors = {{.id = "a"}}}, "");
  survey.describe(message, kNoon);
  survey.describe(message, kNoon);
}

void parse_message(Bytes bytes) {
  try_each([&] { decode_command(bytes); }, [&] { decode_status(bytes); },
           [&] { status_json(bytes); },
           [&] {
             alert_lines(decode_alert(bytes), Time());
             alert_json(bytes);
           });
  ControlRoom room({}, {});
  const Topics topics("dam");
  for (const std::string& topic : {topics.status(), topics.alert(), topics.flow(), topics.outlook(),
                                   topics.drawdown(), topics.history()})
    room.receive({topic, bytes}, {});
  lay_out_screen(room, "", {});
}

void parse_settings(Bytes bytes) {
  StationConfig config;
  try_each([&] { complete_from_file(config, as_file(bytes)); },
           [&] { read_password(as_file(bytes)); }, [&] { parse_broker_url(bytes); },
           [&] { parse_workshare(bytes); }, [&] { parse_listen_address(bytes); });
}

void parse_template(Bytes bytes) {
  Placeholders values;
  for (const std::string& name : placeholders_in(bytes)) values[name] = bytes.substr(0, 100);
  fill_placeholders(bytes, values);
  json_escaped(bytes);
  percent_encoded(bytes);
}

void parse_catalogue(Bytes bytes) {
  const Catalogue words = Catalogue::load("input", as_file(bytes).parent_path());
  const std::string failure = contents(kState / "failure");
  const Alert alert = decode_alert(failure.substr(failure.find('\n') + 1));
  plain_message(alert, alert.places.empty() ? nullptr : alert.places.data(), words);
}

void parse_logins(Bytes bytes) {
  // A hash may ask for any amount of work, which is its purpose.
  for (const char* costly : {"rounds=", "$y$", "$2"}) {
    if (bytes.find(costly) != std::string::npos) return;
  }
  (void)Logins(as_file(bytes)).verify("ann", "pw");
}

// The lines are a path, cookies, and then the name and the value of each field in turn.
void parse_form(Bytes bytes) {
  static const Logins logins(as_file(kLogin));
  const Resources resources;
  OperatorAccess access(
      logins, resources, [](const std::string&, const Command&) { return CommandReceipt(); },
      false);
  access.set_target({.site_id = "dam", .event_id = "e"});
  HttpRequest request;
  std::istringstream lines(bytes);
  std::getline(std::getline(lines, request.path), request.cookies);
  for (std::string name; std::getline(lines, name);) std::getline(lines, request.fields[name]);
  access.respond_to(request, 0);

  request.cookies += access.respond_to({true, "/login", {{"name", "ann"}, {"password", "pw"}}}, 0)
                         .headers["Set-Cookie"];
  const std::string form = access.respond_to(request, 0).content;
  constexpr std::string_view kToken = R"(name="token" value=")";
  if (const std::size_t at = form.find(kToken); at != std::string::npos) {
    const std::size_t start = at + kToken.size();
    request.fields.try_emplace("token", form.substr(start, form.find('"', start) - start));
  }
  request.post = true;
  access.respond_to(request, 0);
}

void parse_notification_log(Bytes bytes) {
  try {
    (void)NotificationLog(as_file(bytes), Database::Access::read).notifications();
  } catch (const std::runtime_error&) {
    return;  // the station survives any fault of this log
  }
}

std::string notification_log() {
  const ScratchFolder folder;
  NotificationLog(folder / "log", Database::Access::write)
      .store({{.id = 1, .subject = Subject::fault, .fault = "f"}});
  return contents(folder / "log");
}

void parse_state(Bytes bytes) {
  if (bytes.starts_with("tocsin")) {
    for (const char* name : {"sequence", "failure"}) as_file(bytes, name);
    const StateFolder state(as_file(bytes, "name").parent_path(), Time());
    return;
  }
  try {
    const std::optional<Journal> journal = Journal::read(as_file(bytes), false);
    if (!journal) return;
    journal->for_each_input(100, [](const StoredInput& /*input*/) {});
    (void)journal->undelivered(static_cast<std::int64_t>(journal->last_sequence() % 8));
  } catch (const std::runtime_error&) {
    return;  // the station survives any fault of its journal
  }
}

}  // namespace

std::map<std::string, FuzzTarget> fuzz_targets() {
  for (const char* name : {"flume.2dm", "places.csv"}) as_file(contents(kFlume / name), name);
  const std::string valley = contents(kFlume / "flume.valley");
  const std::string failure = contents(kState / "failure");
  return {
      {"site",
       {parse_site,
        {contents(kFlume / "site.toml"), "!water[0].point=[45, 6]", "!sensor.lake.noise=1",
         "!sensor.lake.topic=spBv1.0/g/+/n", "!sensor.lake.unit=ft",
         "!reservoir.storage=[[1, 2], [3, 4]]", "!sensor.lake.series={ measure = 'up', n = 7 }",
         "!reservoir.inflow=[[0, 1], [60, 2]]", "!forecast.start=2026-03-01 12:00",
         "!spillway=[{ crest_level = 102, rating = [[102, 0], [103, 5]] }]",
         "!spillway=[{ crest_level = 102, rating = [[101, 0], [103, 5]] }]",
         "!barrier=[{ line = [[40, 0], [40, 10]], crest_level = 101 }]",
         "!opening=[{ line = [[35, 5], [45, 5]], width = 1, height = 1, invert_level = 100 }]",
         "!section=[{ id = 's', line = [[30, 0], [30, 10]] }]",
         ("!downstream_dam=[{ id = 'd', line = [[50, 0], [50, 10]], crest_level = 101, reservoir = "
          "{ point = [45, 5], level = 100.5 } }]"),
         "!buildings={ file = 'places.csv', occupants = 2 }",
         "!sheets={ paper = 'A3', scale = 5000 }"}}},
      {"assets", {parse_assets, {"x;y;name;population\nm;m\n35,5;5;Mill;1.200\n"}}},
      {"classes", {parse_classes, {"class,name,n\n10,Trees,0.12\n", "Code;Manning\n80;0,03\n"}}},
      {"heights",
       {parse_heights, {std::string(500, 'B') + "\xff\xff\x7f\xc4" + std::string(520, 'B')}}},
      {"places",
       {parse_places,
        {contents(kFlume / "places.csv"), "Title\r\n\r\nID;X;Y\r\n\"a\"\"\";35,5;5\r\n# note"}}},
      {"record",
       {parse_record,
        {"time,Level\n2026-03-01T12:00:00.5+01:00,1.5\n1772366401,NaN\n",
         "Time;Level\n25.10.2026 02:30;1,5\n25/10/2026 2:05 PM;2\n",
         "Level\nUNIT: m\nDate,Time,ms,Level,tz_cd\nTS,,,psi\n2016/02/24,18:00:00,5,19.6,PST\n",
         "\"Date Time, GMT-04:00\",\"Level, feet (S/N)\"\n2017/07/26 17:00:00,1\n",
         ("# Value units: ft\nTime Zone: Pacific Standard "
          "Time\ndateTime,measure,value,unit\n20260520 0100,http://a/up,1,ft\n20260520 "
          "0100,07,---,cfs\nMean,,1\n"),
         (" Instrument number = UTC+2\n[Channel 1]\nIdentification =Level\nRange =9 "
          "m\n[Data]\n2026/05/20 09:00:00.0  1.5\nEND\n"),
         ("Date and Time,Note\n5/20/2026 8:55 AM,a\n\n#,Date-Time (CST/CDT),Level\n1,5/20/2026 "
          "9:00 "
          "AM,1\nreset\n2,5/20/2026 9:00 AM,2\n"),
         "ID,Year,Day,HHMM,Level\n101,2026,84,900,4.5\nPage 1 of 2\n101,2026,84,915,4",
         "Date,Time (HNE),Level\n25032026,090000,1\n26/03/25,13:05:00+04,2\n",
         "#TZUTC+1|*|CUNITm|*|\nYear;Month;Day;Hour;Level\n2026;5;20;9;1,5\n"}}},
      {"series",
       {parse_series,
        {"0;1,5\n60;2\n", "Time (hr),Stage (ft)\n0:00,1\n36:30,NaN\n",
         "Run 1\nDate,Time,Inflow (CFS),Outflow (CFS)\n01Jan2000,2400,\"1,200.5\",3\n",
         "Ordinate,Date / Time,FLOW\nUnits,,CMS\nType,,PER-AVER\n1,01Jan2000 24:00,5\n",
         "datetime\ttz_cd\t1_00060\n20d\t6s\t14n\n2026-03-01 00:00\tPST\t5\n",
         "#ts_unitsymbol;cumec\n#Timestamp;measure;value\n2026030112;up;1\n2026030112;down;2\n"}}},
      {"selafin",
       {[](Bytes bytes) { read_mesh(as_file(bytes)); },
        {Selafin{}.bytes(), Selafin{std::endian::little, true}.bytes()}}},
      {"2dm",
       {[](Bytes bytes) { read_mesh(as_file(bytes)); },
        {contents(kFlume / "flume.2dm"), contents(kSource / "configs/cases/meshes/pool.2dm")}}},
      {"gmsh",
       {[](Bytes bytes) { read_mesh(as_file(bytes, "input.msh")); },
        {kGmsh22, kGmsh41, binary_gmsh()}}},
      {"valley", {parse_valley, {valley, std::string(checked_body(valley))}}},
      {"reading",
       {parse_reading,
        {"99.4", R"({"time": "2026-03-01T12:00:00Z", "value": 99.4, "exercise": true})",
         encode_reading({0, kNoon, 99.4, true, 7}), "\x12\x0a\x0a\x01L\x10\x01\x20\x02\x50\x07",
         "3400 mm",
         R"js({"time": "/Date(1772366400000)/", "value": NaN} {"date": "1.3.2026", "time": "12:00", "tz": "CET", "value": 1, "quality": {"Code": 0}, "units": {"value": "FOT"}, "tags": {"a": "b"}})js",
         R"([{"bn": "d/", "bt": 1772366400, "bu": "cm", "n": "a", "value": 3}])",
         R"({"s": [{"t": "1772366400000", "v": "3 m3/s"}, {"t": "01/03/2026 13:00", "v": 4}]})",
         R"([{"value": 1, "history": [{"value": 2, "ts": 1772366400}]}])",
         R"({"head": {"fields": [{"name": "value"}]}, "data": [{"time": "2026-03-01T12:00:00", "vals": [1]}]})"}}},
      {"listen",
       {parse_unknown_message,
        {"dam/level\n250 cm", "tocsin/v1/v/telemetry/a\n{\"value\": 1}",
         ("a/up\n"
          R"({"at": "2026-03-01 12:00", "s": [{"t": 1772366400, "distance_mm": 3, "u": "mm"}]})"),
         ("cj\n"
          R"({"head": {"fields": [{"name": "L", "units": "ft"}]}, "data": [{"time": 1772366400, "vals": [1]}]})"),
         "spBv1.0/g/DBIRTH/n/d\n\x12\x07\x0a\x01L\x20\x03\x50\x07"}}},
      {"messages",
       {parse_message,
        {failure.substr(failure.find('\n') + 1),
         encode_command({CommandAction::all_clear, "id", kNoon}),
         encode_drawdown({"id", false, kNoon, {{"lake", {{kNoon, 99}}, {{kNoon, {99, 98, 100}}}}}}),
         encode_status(
             {"dam", false, true, kNoon, kNoon, {{"lake", SensorHealth::good, "", kNoon, 1}}})}}},
      {"settings",
       {parse_settings,
        {contents(kSource / "deploy/station/station.toml"), "mqtts://[::1]:8883/", "2/3",
         ("valley = 'v'\n[[notify]]\nkind = 'webhook'\nurl = 'http://localhost/{{site}}'\ntemplate "
          "= '{{text}}'\nheaders = ['A: b']\n"
          "[[notify]]\nkind = 'email'\nurl = 'smtp://localhost'\nfrom = 'a@b'\nto = "
          "['c@d']\nlevels "
          "= ['fault']\n"
          "[[notify]]\nkind = 'command'\ncommand = ['/bin/true', '{{level}}']\nlanguage = 'fr'\n"
          "[[notify]]\nkind = 'modbus'\nhost = 'localhost'\ncoil = 0\n")}}},
      {"template", {parse_template, {R"({"a": "{{text}}", "b": {{json}}} {{ {x})"}}},
      {"catalogue", {parse_catalogue, {contents(kSource / "io/wire/plain/catalogues/fr.txt")}}},
      {"logins", {parse_logins, {"# staff\nann:$5$salt$" + std::string(43, 'a') + ":viewer\n"}}},
      {"form",
       {parse_form,
        {"/command\na=b; \nsite\ndam\naction\nall-clear\nnote\n<b>é",
         "/login\n\nname\nann\npassword\npw", "/logout\n"}}},
      {"notifications", {parse_notification_log, {notification_log()}}},
      {"state",
       {parse_state, {failure, contents(kState / "sequence"), contents(kState / "journal.db")}}},
      {"scenario",
       {[](Bytes bytes) { rig::read_scenario(as_file(bytes)); },
        {contents(kSource / "hil_tests/scenarios/sensors-destroyed.toml")}}},
  };
}

}  // namespace tocsin::test

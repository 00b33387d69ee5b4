#include "io/base/time/dates.hpp"
#include "io/files/records/record.hpp"
#include "io/files/site/site.hpp"
#include "io/files/valley/codec.hpp"
#include "io/files/valley/valley_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/shared_data.hpp"

namespace tocsin::test {
namespace {

Record record_of(const std::string& text, const std::string& time_zone = "",
                 DateOrder order = DateOrder::unknown) {
  const Valley valley{
      .time_zone = time_zone,
      .mesh = make_mesh({{0, 0}, {1, 1}}),
      .sensors = {
          {.id = "lake"}, {.id = "river", .column = "Stage"}, {.id = "weir-a"}, {.id = "weir_a"}}};
  return read_record(ScratchFolder().write("log.csv", text), valley, order);
}

/// One line a reading: time, sensor and value in centimetres.
std::string listed(const Record& record) {
  std::string text;
  for (const Reading& reading : record.readings) {
    text += rfc3339(reading.time.value_or(Time())) + " " + std::to_string(reading.sensor) + " " +
            std::to_string(std::lround(100 * reading.value)) + "\n";
  }
  return text;
}

}  // namespace

TEST_CASE("a record reads the same however it was saved") {
  const std::string text = GENERATE(
      as<std::string>(),
      "time,lake,Stage\n2026-03-25T00:00:00Z,99.5,\n2026-03-25T13:05:00Z,99.25,4\n",
      "Time,river,LAKE\n2026-03-25 14:05+01:00,4,99.25\n2026-03-24 19:00-0500,NaN,99.5",
      "\xef\xbb\xbfLog 7\r\n\r\ntimestamp;lake;stage\r\n25.03.2026;99,5\r\n25.03.2026 "
      "13:05;99,25;4\r\n",
      "time\tlake\tStage\n3/25/2026 12:00 AM\t99.5\t#N/A\n3/25/2026 1:05:00 PM\t99.25\t4\n",
      "time,lake,Stage\n25-Mar-2026 0:00,99.5\n\"March 25, 2026 13:05\",99.25,4\n",
      "Date,Time,ms,lake "
      "(m),Stage\n,,,m,m\n2026/03/25,13:05:00,0,99.25,4\n2026/03/25,00:00:00,0,99.5\n",
      "\"Date Time, GMT-04:00\",\"Lake, m (S/N 1)\",Stage\n2026-03-24 20:00,99.5\n2026-03-25 "
      "09:05,99.25,4\n",
      "# a, b\ndatetime\ttz_cd\tlake\tStage\n20d\t6s\t14n\t14n\n2026-03-24 "
      "16:00\tPST\t99.5\tIce\n2026-03-25 06:05\tPDT\t99.25\t4\n",
      "time;lake;Stage\n25. März 2026;99,5\n2026年3月25日 13.05;99,25;4\n",
      "time,lake,Stage\n1774396800,99.5\n1774443900000,99.25,4\n");
  const Record record = record_of(text);
  CHECK(listed(record) ==
        "2026-03-25T00:00:00Z 0 9950\n2026-03-25T13:05:00Z 0 9925\n2026-03-25T13:05:00Z 1 400\n");
  CHECK(record.readings[0].exercise);
  CHECK(record.warnings.empty());
}

// Each is of our own making, in the layout of the program that it names.
TEST_CASE("the table and its times are found by their content") {
  const auto [program, text] = GENERATE(table<std::string, std::string>({
      {"Diver-Office CSV",
       "DATE : 26/03/2026\n[Logger settings]\n Instrument number =  UTC+2\n[Channel 1]\n "
       "Identification =LAKE\n Reference level =400.000 cm\n"
       "Date/time;Lake[mH2O];Temperature[C]\n2026/03/25 11:00:00;4,5;8\n2026/03/25 "
       "11:15:00;4,25;8\nEND OF DATA FILE\n"},
      {"Diver-Office MON",
       "TIME : 08:00:00\n Instrument number = UTC-3\n[Channel 1]\n Identification =HEAT\n[Channel "
       "2]\n Identification =LAKE\n Range =10.0 m\n[Data]\n2\n"
       "2026/03/25 06:00:00.0    8.0    4.5\n2026/03/25 06:15:00.0    8.0    4.25\nEND OF DATA "
       "FILE\n"},
      {"Win-Situ",
       "Report Date:,3/26/2026 8:00:00 AM\nMode,Lake\nStart,3/25/2026 2:00:00 AM,5\nDate and "
       "Time,Note\n3/25/2026 1:55:00 AM,Started\nTime Zone: Pacific Daylight Time\n"
       ",Elapsed Time,\nDate and Time,Seconds,Lake (m),\n3/25/2026 2:00:00 AM ,0,4.5,\n3/25/2026 "
       "2:15:00 AM ,900,4.25,\n"},
      {"VuSitu",
       "\"Time Offset = -06:00:00\"\n\"\"\n\"Date Time\",\"Lake (m) (1234)\"\n\"2026-03-25 "
       "03:00:00\",\"4.5\"\n\"2026-03-25 03:15:00\",\"4.25\"\n"
       "Log Notes\nDate Time,Note\n2026-03-25 03:20:00,Stopped\n"},
      {"KiWIS",
       "#station_no;2026030112\n#ts_unitsymbol;m\n#rows;2\n#Timestamp;Lake;Quality "
       "Code\n2026-03-25T10:00:00.000+01:00;4.5;40\n2026-03-25T10:15:00.000+01:00;4.25;40\n"},
      {"Aquarius",
       "# made at 2026-03-26 (UTC+09:00)\n# Value units: m\nISO 8601 UTC,Timestamp "
       "(UTC-05:00),Lake,Qualifiers\n"
       "2026-03-25T09:00:00Z,2026-03-25 04:00:00,4.5,ICE,EST\n2026-03-25T09:15:00Z,2026-03-25 "
       "04:15:00,4.25,\n"},
      {"CDEC",
       "ID,DATE TIME,OBS DATE,LAKE\nA,20260325 0845,,---\nA,20260325 0900,,4.5\nA,20260325 "
       "0915,,4.25\nA,20260325 0930,,BRT\n"},
      {"CDEC, through a spreadsheet", "77,PST,Lake\n20260325,100,4.5\n20260325,115,4.25\n"},
      {"HOBOconnect",
       "#,Serial,Date-Time (CST/CDT),Lake (m)\n1,20120101,03/25/2026 "
       "04:00:00,4.5\n2,20120101,03/25/2026 04:15:00,4.25\n"},
      {"a German spreadsheet",
       "Datum;Uhrzeit;Zone;Lake\n25.03.2026;10:00;MEZ;4,5\n25.03.2026;10:15;MEZ;4,25\n;;;\nMittel;;"
       ";4,375\n"},
      {"a database", "lake|ts\n4.5|20260325T090000Z\nrestarted\n4.25|20260325091500\n(2 rows)\n"},
      {"statistics and events",
       "time,lake\n2026-03-25 09:00,4.5\n2026-03-25 "
       "09:15,4.25\n\nStatistic,Lake,Time\nMax,4.5,2026-03-25 09:00\nTime,Event,Code\n2026-03-25 "
       "09:20,Stop,17\n"},
      {"two clocks",
       "Date (local),Time (local),Date (UTC),Time "
       "(UTC),lake\n2026-03-25,10:00,2026-03-25,09:00,4.5\n2026-03-25,10:15,2026-03-25,09:15,4."
       "25\n"},
      {"one date",
       "Date (UTC),Time (CET),Time "
       "(UTC),lake\n2026-03-25,10:00,09:00,4.5\n2026-03-25,10:15,09:15,4.25\n"},
      {"a station's name", "time,site,lake\n2026-03-25 09:00,EST,4.5\n2026-03-25 09:15,EST,4.25\n"},
      {"a side", "time,bank,lake\n2026-03-25 09:00,West,4.5\n2026-03-25 09:15,WEST,4.25\n"},
      {"a calendar",
       "Year,Month,Day,Time,tz,lake\n2026,3,25,10:00,CET,4.5\n2026,3,25,10:15,CET,4.25\n"},
      {"regions",
       "time,lake,tz\n2026-03-25 10:00,4.5,Europe/Oslo\n2026-03-25 18:15,4.25,Asia/Tokyo\n"},
      {"a day of the year", "ID,Year,Day,HHMM,lake\n101,2026,84,900,4.5\n101,2026,84,915,4.25\n"},
      {"the year last", "Date,Time,lake\n25032026,090000,4.5\n25032026,091500,4.25\n"},
      {"a Korean spreadsheet", "일시,lake\n2026-03-25 오전 9:00,4.5\n2026-03-25 오전 9:15,4.25\n"},
      {"pages",
       "time,lake\n2026-03-25 09:00,4.5\nPage 1 of 2\n\ftime,lake\n2026-03-25 09:15,4.25\n"},
      {"short dates", "time (YYMMDDhhmm),lake\n2603250900,4.5\n2603250915,4.25\n"},
      {"short dates with seconds",
       "time (DDMMYYhhmmss),lake\n250326090000,4.5\n250326091500,4.25\n"},
      {"units in cells", "time;lake\n2026-03-25 09:00;4,5 m\nCleaned\n2026-03-25 09:15;4,25m\n"},
      {"notes that agree",
       "time,lake\n# Time zone: GMT\n2026-03-25 09:00,4.5\n2026-03-25 09:15,4.25\nLevels are in "
       "metres\n"},
      {"two downloads",
       "Logger 7\ntime,lake\nTS,m\n2026-03-25 09:00,4.5\nLogger 7\ntime,lake\nTS,m\n2026-03-25 "
       "09:15,4.25\n"},
  }));
  INFO(program);
  CHECK(listed(record_of(text)) == "2026-03-25T09:00:00Z 0 450\n2026-03-25T09:15:00Z 0 425\n");
}

// The offsets are those of the IANA time zone database in July.
TEST_CASE("a zone is taken from the heading, or from above it") {
  const auto [head, site_zone, hour] = GENERATE(table<std::string, std::string, std::string>({
      {"time (AEST)", "", "02:00"},
      {"timestamp_utc", "Europe/Paris", "12:00"},
      {"Zeit [Europe/Berlin]", "", "10:00"},
      {"Date Time (Pacific Time)", "", "19:00"},
      {"time (ET)", "", "16:00"},
      {"time (+05:30)", "", "06:30"},
      {"time (CST)", "Asia/Shanghai", "04:00"},
      {"time (CST)", "America/Chicago", "18:00"},
      {"time (IST)", "Europe/Dublin", "11:00"},
      {"time (LST)", "America/New_York", "17:00"},
      {"All times are in PDT\ntime", "Europe/Paris", "19:00"},
      {"Time zone:,Etc/GMT+8,\ntime", "", "20:00"},
      {"Date (TU)", "Europe/Paris", "12:00"},
      {"UTC Offset (hours),-7\ntime", "", "19:00"},
      {"UTC offset: -300 min\ntime", "", "17:00"},
      {"UTC offset: +0530\ntime", "", "06:30"},
      {"Time offset: 9 s\ntime", "Europe/Paris", "10:00"},
      {"Time zone: Romance Standard Time\ntime", "Europe/Paris", "10:00"},
      {"Time zone: (UTC+01:00) Amsterdam, Berlin\ntime", "Europe/Paris", "10:00"},
      {"Time zone: Romance Standard Time\ntime", "Europe/London", "11:00"},
      {"Times are in Pacific Standard Time\ntime", "America/Los_Angeles", "20:00"},
      {"Time zone: Local (UTC-05:00)\ntime", "Europe/Paris", "17:00"},
      {"Time zone: Local Standard Time\ntime", "Europe/Paris", "11:00"},
      {"Time zone: local\ntime", "Europe/Paris", "10:00"},
      {"Time at West Outcrop", "", "12:00"},
      {"Output Cycle Time (est.)", "Europe/Paris", "10:00"},
      {"Time series: WEST basin\nUTM zone: 10\ntime", "", "12:00"},
  }));
  INFO(head);
  CHECK(listed(record_of(head + ",lake\n2026-07-01 12:00,1\n", site_zone)).substr(11, 5) == hour);
}

TEST_CASE("an abbreviation that may have another meaning at the site gives a warning") {
  const std::string text = "time (EST),lake\n2026-07-01 12:00,1\n";
  CHECK_THAT(record_of(text, "Australia/Brisbane").warnings.at(0),
             ContainsSubstring("EST is read"));
  CHECK(record_of(text, "America/Chicago").warnings.empty());
}

TEST_CASE("the Environment Agency's times are in UTC, also in summer") {
  CHECK(listed(record_of("measure,dateTime,date,lake\nhttp://environment.data.gov.uk/"
                         "a,2026-07-01T12:00:00,2026-07-01,1\n",
                         "Europe/London")) == "2026-07-01T12:00:00Z 0 100\n");
}

TEST_CASE("a unit is found wherever the file states it") {
  const std::string text = GENERATE(
      as<std::string>(), "# Value units: ft\ntime,lake\n2026-03-01,1\n",
      "#ts_unitname;feet\n#Timestamp;lake\n2026-03-01;1\n",
      "time,lake,flag,UNITS\n2026-03-01,1,,FEET\n", "time,in,lake\n2026-03-01,ft,1\n",
      "air\nUNIT: kPa\nlake\n\tUnit\n\t\tft\ntime,air,lake\n2026-03-01,99,1\n",
      "Lake: water level, feet\ntime,lake\n2026-03-01,1\n",
      "time,parameter,lake\n2026-03-01,Stage (ft),1\n",
      "# units = feet above datum\ntime,lake\n2026-03-01,1\n",
      "time,lake\n# Value units: ft\n2026-03-01,1\n",
      "time,lake\n2026-03-01,1\nAll levels are in feet\n",
      "time,\"lake (ft, min)\"\n2026-03-01,1\n", "time,lake (feet per staff)\n2026-03-01,1\n",
      "time,lake,battery,unit\n2026-03-01,1,12,ft\n", "time,lake\n2026-03-01,1.0 ft\n",
      "Reservoir stage (ft)\ntime,lake\n2026-03-01,1\n", "EngUnits;ft\ntime;lake\n2026-03-01;1\n",
      "Unidad: pies\ntime,lake\n2026-03-01,1\n",
      "All levels are in feet.\ntime,lake\n2026-03-01,1\n",
      "#ZRXPVERSION2300|*|CUNITft|*|\ntime lake\n20260301000000 1\n");
  CHECK_THROWS_WITH(record_of(text), ContainsSubstring("give it unit = \"ft\""));
}

TEST_CASE("the unit of something else is not taken for the sensor's") {
  const std::string text = GENERATE(
      as<std::string>(),
      "Lake at the foot of the dam\nLake sensor depth: 12 ft\ntime,lake\n2026-03-01,1\n",
      "time,lake,rain,unit\n2026-03-01,1,2,mm\n", "Units: ft\ntime,lake (m)\n2026-03-01,1\n",
      "Snow units: cm\ntime,lake,snow\n2026-03-01,1,2\n");
  CHECK(listed(record_of(text)) == "2026-03-01T00:00:00Z 0 100\n");
}

TEST_CASE("what is doubtful in a record is quoted in a warning") {
  const auto [text, warning] = GENERATE(table<std::string, std::string>({
      {"Cable unit: ft\ntime,lake\n2026-03-01,1\n", "\"Cable unit: ft\" may give the unit"},
      {"Depth of pipe in feet\ntime,lake\n2026-03-01,1\n", "\"Depth of pipe in feet\""},
      {"time,lake,well,unit\n2026-03-01,1,2,ft\n", "\"ft\" may give the unit"},
      {"time (HNE),lake\n2026-03-01,1\n", "if \"time (HNE)\" names a time zone"},
      {"UTC offset: 120\ntime,lake\n2026-03-01,1\n", "\"UTC offset: 120\" is not known"},
      {"time,lake\n2026-03-01,1\n2026-03-02,Bad\n", "line 3: \"Bad\""},
      {"time,lake\n2026-03-01,1\nCleaned\n2026-03-02,>2\n", "from line 4"},
  }));
  const Record record = record_of(text);
  CHECK(listed(record) == "2026-03-01T00:00:00Z 0 100\n");
  CHECK_THAT(record.warnings.at(0), ContainsSubstring(warning));
}

TEST_CASE("a long table gives each sensor its series, and is refused until they are named") {
  // The hour from 02:00 comes twice, and the two series are never read at the same moment.
  const ScratchFolder folder;
  const auto file = folder.write(
      "log.csv",
      "time,measure,value,unit\n2026-10-25 01:30,http://a.example/up,1,m\n2026-10-25 "
      "01:31,http://a.example/down,50,cm\n"
      "2026-10-25 02:30,http://a.example/up,2,m\n2026-10-25 02:29,http://a.example/down,60,cm\n");
  Valley valley{.time_zone = "Europe/Paris", .sensors = {{.id = "lake", .column = "value"}}};
  CHECK_THROWS_WITH(read_record(file, valley),
                    ContainsSubstring(R"("down", "up")") &&
                        ContainsSubstring(R"(series = { measure = "down" })"));
  valley.sensors[0].series = {{"measure", "stage"}};
  CHECK_THROWS_WITH(read_record(file, valley), ContainsSubstring("no row has series"));

  valley.sensors[0].series = {{"measure", "up"}};
  valley.sensors.push_back(
      {.id = "river", .column = "value", .unit = "cm", .series = {{"Measure", "DOWN"}}});
  const Record record = read_record(file, valley);
  CHECK(listed(record) ==
        "2026-10-24T23:30:00Z 0 100\n2026-10-24T23:31:00Z 1 5000\n2026-10-25T00:29:00Z 1 "
        "6000\n2026-10-25T00:30:00Z 0 200\n");
  REQUIRE(record.summary.size() == 4);
  CHECK_THAT(record.summary[0],
             ContainsSubstring("from 2026-10-24T23:30:00Z to 2026-10-25T00:30:00Z"));
  CHECK_THAT(record.summary[1], ContainsSubstring("column \"time\", in Europe/Paris"));
  CHECK_THAT(record.summary[2] + record.summary[3], ContainsSubstring("in cm, from line 3"));
}

TEST_CASE("a sensor's series comes through the site file and the valley file") {
  const std::filesystem::path flume = TOCSIN_SOURCE_DIR "/tests/release/0.1.0/flume";
  const Site site =
      read_site(flume / "site.toml", {R"(sensor.lake.series={ "Site no" = 7, kind = "stage" })"});
  PreparedValley prepared = read_valley_file(flume / "flume.valley");
  prepared.valley.sensors[0].series = site.valley.sensors[0].series;
  CHECK(decode_valley(encode_valley(prepared)).valley.sensors[0].series ==
        std::map<std::string, std::string>{{"Site no", "7"}, {"kind", "stage"}});
}

TEST_CASE("a new logger or a corrected clock does not make a second series") {
  const Record record = record_of(
      "time,device,lake\n2026-03-01,A,1\n2026-03-02,A,2\n2026-03-02,A,2.1\n2026-03-03,B,3\n2026-03-"
      "04,B,4\n");
  CHECK(record.readings.size() == 5);
  CHECK_THAT(record.warnings.at(0), ContainsSubstring("on lines 3 and 4"));
}

TEST_CASE("a last row that was cut off is left out, with a warning") {
  const Record record = record_of("time,lake\n2026-03-01,1\n2026-03-01T1");
  CHECK(record.readings.size() == 1);
  CHECK_THAT(record.warnings.at(0), ContainsSubstring("from line 3"));
  const std::string rows = "time,lake,no\n2026-03-01,10.5,1\n2026-03-02,10.5,2\n2026-03-03,1";
  CHECK(record_of(rows).readings.size() == 2);
  CHECK(record_of(rows + ",").readings.size() == 3);
}

TEST_CASE("a year of another calendar gives a warning") {
  CHECK_THAT(record_of("time,lake\n20/05/2569 16:00,1\n").warnings.at(0),
             ContainsSubstring("Gregorian"));
}

TEST_CASE("readings above the header are not taken for titles") {
  CHECK_THROWS_WITH(
      record_of("2026-03-01 10:00,1\n2026-03-01 11:00,2\ntime,lake\n2026-03-01 12:00,3\n"),
      ContainsSubstring("line 3: a second table"));
}

TEST_CASE("a record of too many lines is refused before its rows are read") {
  std::string text = "time,lake\nnoon,1";
  text.resize(text.size() + 20'000'000, '\n');
  CHECK_THROWS_WITH(record_of(text), ContainsSubstring("more than 20000000 lines"));
}

TEST_CASE("a record of too many comments is refused") {
  std::string text = "time,lake\n2026-03-01,1\n";
  for (int i = 0; i <= 100'000; ++i) text += "# ok\n";
  CHECK_THROWS_WITH(record_of(text), ContainsSubstring("more than 100000 comments"));
}

TEST_CASE("local times are read through the end of summer time") {
  CHECK(listed(record_of("time,lake\n2026-10-25 01:30,1\n2026-10-25 02:30,2\n2026-10-25 02:30,3\n",
                         "Europe/Paris")) ==
        "2026-10-24T23:30:00Z 0 100\n2026-10-25T00:30:00Z 0 200\n2026-10-25T01:30:00Z 0 300\n");
  CHECK(listed(record_of("time,lake\n2026-10-25 03:30,4\n2026-10-25 02:30,3\n2026-10-25 "
                         "02:30,2\n2026-10-25 01:30,1\n",
                         "Europe/Paris")) ==
        "2026-10-24T23:30:00Z 0 100\n2026-10-25T00:30:00Z 0 200\n2026-10-25T01:30:00Z 0 "
        "300\n2026-10-25T02:30:00Z 0 400\n");
  CHECK_THROWS_WITH(record_of("time,lake\n2026-03-29 02:30,1\n", "Europe/Paris"),
                    ContainsSubstring("does not exist"));
}

TEST_CASE("a given order of dates settles them") {
  const auto day = [](DateOrder order) {
    return listed(record_of("time,lake\n01/02/03,1\n", "", order)).substr(0, 10);
  };
  CHECK(day(DateOrder::dmy) == "2003-02-01");
  CHECK(day(DateOrder::mdy) == "2003-01-02");
  CHECK(day(DateOrder::ymd) == "2001-02-03");
  CHECK(listed(record_of("Date (MM/DD/YY),lake\n01/02/03,1\n")).starts_with("2003-01-02"));
  const auto time_of = [](const std::string& text, DateOrder order) {
    return listed(record_of("date,time,lake\n" + text + ",1\n", "", order)).substr(0, 16);
  };
  CHECK(time_of("1/2/97,13:00", DateOrder::mdy) == "1997-01-02T13:00");
  // A modem gives its offset in quarters of an hour.
  CHECK(time_of("26/03/25,13:05:00+04", DateOrder::ymd) == "2026-03-25T12:05");
  CHECK(time_of("26/03/25,13:05:00+04", DateOrder::dmy) == "2025-03-26T09:05");
}

// The counts are of the files' lines of data, and the last readings are as they stand there.
TEST_CASE("real loggers' files read whole, once their unit is set", "[data]") {
  const auto folder = shared_data("loggers");
  if (!folder) return;
  const auto [name, column, unit, count, time, value] =
      GENERATE(table<std::string, std::string, std::string, std::size_t, std::string, double>({
          {"campbell_toa5_bvr.dat", "Lvl_psi", "psi", 296, "2022-04-14T15:50:00Z", 14.22731},
          {"onset_hobo_water_level.csv", "Sensor Depth, feet", "ft", 298, "2017-08-02T01:30:00Z",
           0.724},
          {"solinst_levelogger.csv", "LEVEL", "m", 288, "2016-02-27T17:45:00Z", 20.3263},
          {"usgs_nwis_iv.rdb", "15549_00065", "ft", 269, "2019-01-04T03:00:00Z", 3.37},
      }));
  Valley valley{.sensors = {{.id = "lake", .column = column, .unit = unit}}};
  const Record record = read_record(*folder / name, valley);
  CHECK(record.readings.size() == count);
  CHECK(rfc3339(record.readings.back().time.value_or(Time())) == time);
  CHECK(record.readings.back().value == value);
  valley.sensors[0].unit = "cm";
  CHECK_THROWS_WITH(read_record(*folder / name, valley), ContainsSubstring("is in " + unit));
}

TEST_CASE("a heading may be written as words, but one sensor's is never another's") {
  CHECK(record_of("time,Weir A\n2026-03-01,1\n").readings.at(0).sensor == 2);
  CHECK(listed(record_of("time,weir_a\n2026-03-01,1\n")) == "2026-03-01T00:00:00Z 3 100\n");
}

TEST_CASE("a column that is no sensor's is left out, with a warning") {
  CHECK_THAT(record_of("time,lake,rivr\n2026-03-01,1,2\n").warnings.at(0),
             ContainsSubstring("\"rivr\""));
}

TEST_CASE("a bad record is refused with the line and the cause") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"", "empty"},
      {"time,lake\n", "no readings"},
      {"when,lake\nnoon,1\n", "no column holds dates"},
      {"from,to,lake\n2026-03-01,2026-03-02,1\n", "columns 1 and 2 both hold times"},
      {"time (UTC 5),lake\n2026-03-01,1\n", "has a time zone that is unknown"},
      {"time (IST),lake\n2026-03-01,1\n", "set site.time_zone"},
      {"time,lake\n2026-03-01,1\nsoon,2\n2026-03-03,3\n", "line 3: the time \"soon\""},
      {"time,lake\n2026-03-01,1\n2026-03-02 25:00,2\n", "line 3: the time"},
      {"time,lake\n2026-03-01,1\n,2\n", "line 3: the row has a value but no time"},
      {"time,lake,x\n2026-03-01,1,2\ntime,x,lake\n2026-03-02,2,1\n", "line 3: a second table"},
      {"Unit: m\ntime,lake\n2026-03-01,1\nUnit: cm\ntime,lake\n2026-03-02,100\n",
       "line 4: a second table"},
      {"Zeit,lake\n2026-03-01,1\ntime,lake\n2026-03-02,2\n", "line 3: a second table"},
      {"time,lake\n2026-03-01,1\n# Time zone: UTC+2\n2026-03-02,2\n",
       "line 3: this line gives the time zone"},
      {"time,lake\n2026-03-01,1\nAll times are in PST\n", "line 3: this line gives the time zone"},
      {"# Units: m\ntime,lake\n2026-03-01,1\n# Units: ft\n2026-03-02,3\n", "line 4: the column"},
      {"Date (UTC),Time (CET),lake\n2026-03-01,00:30,1\n", "in different zones"},
      {"site,time,lake\nA,2026-03-01,1\nA,46082.5,2\n", "line 3: the times look like"},
      {"time,lake\n2603011200,1\n", "--date-order"},
      {"entity_id,lake,last_changed\na,1,2026-03-01\na,1,2026-03-03\nb,2,2026-03-02\nb,2,2026-03-"
       "04\n",
       "series = { entity_id = "},
      {"time,lake,time.1,x\n2026-03-01,1,2026-03-02,2\n", "each series in a file of its own"},
      {"time,nr,lake\n2026-03-01,7,9\n2026-03-02,8,1\n2026-03-03,7,9\n2026-03-04,8,1\n2026-03-05,7,"
       "9\n2026-03-06,8,1\n2026-03-07,7,9\n2026-03-08,8,1\n",
       "series = { nr = "},
      {"time lake x\n2026-03-01 1 2\n2026-03-02   2\n", "line 3: a value is missing"},
      {"time,lake\n2026-03-01,1\n2026-03-01,2\n", "two values for the same time"},
      {"time,level\n2026-03-01,1\n", "no column is named for a sensor"},
      {"time,lake\n2026-02-30,1\n", "not a day in the calendar"},
      {"time,lake\n01/02/2026 10:00,1\n", "give --date-order"},
      {"time,lake\n25/02/26 10:00,1\n", "--date-order"},
      {"time,lake (ft)\n2026-03-01,1\n", "give it unit = \"ft\""},
      {"time,lake (acre-ft)\n2026-03-01,1\n", "but the sensor reads m"},
      {"time,lake (1000 ft)\n2026-03-01,1\n", "but the sensor reads m"},
      {"Units: acre-ft\ntime,lake\n2026-03-01,1\n", "line 1: the column of sensor"},
      {"time,lake (gpm)\n2026-03-01,1\n", "check its kind"},
      {"time,lake\nTS,psi\n2026-03-01,1\n", "give it unit = \"psi\""},
      {"time,lake (a),lake (b)\n2026-03-01,1,2\n", "could be sensor"},
      {"date,time,lake\n2026-03-01,9.25,1\n", "does not hold times of day"},
      {"time,what,lake\n2026-03-01,up,9\n2026-03-02,down,1\n2026-03-03,up,9\n2026-03-04,down,1\n",
       "series = { what = "},
      {"time,lake\n1,2,2026-03-01\n", "fewer cells"},
      {"time,lake\n600,1\n", "not a date"},
      {"time,lake\n46082.5,1\n", "day numbers"},
      {"time,lake\n2026-03-01,high\n", "line 2: \"high\" in column \"lake\""},
  }));
  CHECK_THROWS_WITH(record_of(text), ContainsSubstring("log.csv") && ContainsSubstring(cause));
}

}  // namespace tocsin::test

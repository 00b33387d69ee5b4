#include "io/files/records/series_file.hpp"

#include <cmath>

#include "engine/core/error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace tocsin::test {
namespace {

constexpr double kCubicFoot = 0.028316846592;  // exact, from the foot of 0.3048 m

SeriesTable series_of(const std::string& text, const SeriesRequest& request = {}) {
  return read_series(ScratchFolder().write("q.csv", text), request);
}

std::string series_refusal(const std::string& text, const SeriesRequest& request = {}) {
  try {
    series_of(text, request);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

bool peaks_at(const SeriesTable& table, double peak) {
  return std::abs(table.series.peak() / peak - 1) < 1e-12;
}

}  // namespace

TEST_CASE("a hydrograph reads the same however it was saved") {
  for (const char* text :
       {"0,2\n5400,1200.5\n",
        "PMF\n0;2\n5400;1200,5\n;\n",
        "0   2\n5400   1200.5\n",
        "\xef\xbb\xbftime_s,q_m3_s\r\n0,2\r\n0,2\r\n5400,1200.5\r\n,\r\n",
        "Time (hr);Q [m³/s]\n0;2\n1,5;1.200,5\n",
        "hours,flow\n0,2\n1.5,1200.5\n",
        "# time (h), flow\n0,2\n1.5,1200.5\n",
        "t_min,Q\n0,2\n90,1200.5\n",
        "Time,Flow\ndays,cumecs\n0,2\n0.0625,1200.5\n",
        "time,flow\n0:00,2\n1:30,1200.5\n",
        "time,flow\n1772366400,2\n1772371800,1200.5\n",
        "Zeit;Abfluss\n01.03.2026 13:30;1200,5\n01.03.2026 12:00;2\n",
        ("Project: Dam\nDate,2026-03-01\n\nDate,Time,Inflow (M3/S),Outflow "
         "(CFS)\n01Jan2000,24:00,2,1\n02Jan2000,01:30,\"1,200.5\",1\n"),
        ("Ordinate,Date,Time,DAM FLOW\nUnits,,,CMS\nType,,,INST-VAL\n1,01 Jan 2000,2400,2\n2,02 "
         "Jan "
         "2000,130,1200.5\n"),
        ("Ordinate\tDate / Time\tFLOW\n\tUnits\tCMS\n1\t01Jan2000 2400\t2\n2\t02 Jan 2000, "
         "01:30\t1200.5\n"),
        "Zeit [h];Zufluss\n0;2\n1,5;1200,5\n",
        "Tiempo (minutos),Caudal\n0,2\n90,1200.5\n",
        "Units,,CMS\nType,,INST-VAL\n1,01Jan2000 23:00,2\n2,02Jan2000 00:30,1200.5\n",
        "when,q\n2026030112,2\n202603011330,1200.5\n",
        "time_s,volume,inflow\n0,1500000000,2\n5400,1600000000,1200.5\nPeak,,\n",
        "Year,Month,Day,Hour,Minute,Q\n2026,3,1,12,0,2\n2026,3,1,13,30,1200.5\n"}) {
    INFO(text);
    const SeriesTable table = series_of(text, {.usual_headings = {"inflow"}});
    CHECK(table.series == Series({{0, 2}, {5400, 1200.5}}));
    CHECK(table.warnings.empty());
  }
}

TEST_CASE("a series is converted to SI units") {
  const std::vector<std::pair<std::string, double>> units{
      {"Q (CFS)", kCubicFoot},       {"q_ft3_s", kCubicFoot},
      {"Q（CFS）", kCubicFoot},      {"FlowCFS", kCubicFoot},
      {"Q-kcfs", 1000 * kCubicFoot}, {"\"Q, cubic feet per second\"", kCubicFoot},
      {"Q kcfs", 1000 * kCubicFoot}, {"Q (l/s)", 0.001},
      {"Q (ML/d)", 1 / 86.4},        {"Q (m3 s-1)", 1},
      {"Q (m^3/h)", 1 / 3600.0}};
  for (const auto& [heading, scale] : units) {
    INFO(heading);
    CHECK(peaks_at(series_of("time," + heading + "\n0,1\n"), scale));
  }
  CHECK(peaks_at(series_of("t,Stage (ft NAVD88)\n0,10\n", {.quantity = Quantity::level}), 3.048));
  CHECK(peaks_at(series_of("t,Q (Mill Creek)\n0,1\n", {.unit = "cfs"}), kCubicFoot));
  CHECK(peaks_at(series_of("Units: cfs\nt,Q\n0,1\n"), kCubicFoot));
  CHECK(peaks_at(series_of("t,q_gpm\n0,60000\n"), 3.785411784));
  CHECK(peaks_at(series_of("t,inflow_m3_s,release_m3_s\n0,1,2\n", {.column = "release"}), 2));
}

TEST_CASE("one of several inflows is not taken for the whole") {
  const SeriesRequest request{.usual_headings = {"inflow"}};
  CHECK_THAT(series_refusal("t,Inflow from A (cms),Total Inflow (cms)\n0,1,2\n", request),
             ContainsSubstring("several series"));
  CHECK(peaks_at(series_of("t,Inflow to lake (cms),Outflow (cms)\n0,1,2\n", request), 1));
}

TEST_CASE("a series says how it was understood") {
  const SeriesTable table =
      series_of("Units: cfs\nTime (UTC+2),Q\n2026-03-01 12:00,1\n2026-03-01 13:00,2\n");
  REQUIRE(table.summary.size() == 3);
  CHECK(table.summary[0].ends_with("line 2, from 2026-03-01T10:00:00Z to 2026-03-01T11:00:00Z"));
  CHECK_THAT(table.summary[1], ContainsSubstring("UTC+2, from line 2"));
  CHECK(table.summary[2] == "  2 values from column \"Q\", in cfs, from line 1");
  CHECK(series_of("hours,Q\n0,1\n1.5,2\n").summary.at(0).ends_with("from 0 s to 5400 s"));
}

TEST_CASE("a USGS table of discharge is in cfs, and its gaps give one warning") {
  const SeriesTable table = series_of(
      "# "
      "USGS\nagency_cd\tsite_no\tdatetime\ttz_cd\t7_00060\t7_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\n"
      "USGS\t01\t2026-03-01 00:00\tPST\tIce\tP\nUSGS\t01\t2026-03-01 "
      "00:15\tPST\t100\tP\nUSGS\t01\t2026-03-01 00:30\tPST\t\tP\n");
  CHECK(peaks_at(table, 100 * kCubicFoot));
  CHECK(rfc3339(table.start.value_or(Time())) == "2026-03-01T08:00:00Z");
  CHECK(table.warnings.size() == 1);
}

TEST_CASE("a series is picked from a long table, with the unit of its own rows") {
  const std::string text =
      "TYPE,DATE TIME,VALUE,UNITS\nOUTFLOW,20260301 0000,7,CFS\nSTAGE,20260301 0000,3,FEET\n"
      "OUTFLOW,20260301 0100,9,CFS\nSTAGE,20260301 0100,4,FEET\n";
  CHECK(peaks_at(series_of(text, {.column = "value", .series = {{"type", "outflow"}}}),
                 9 * kCubicFoot));
  CHECK_THAT(series_refusal(text, {.column = "value"}),
             ContainsSubstring("series = { TYPE = \"OUTFLOW\" }"));
}

TEST_CASE("only clock times count from the start that is asked for") {
  const SeriesRequest request{
      .time_zone = "Europe/Paris", .date_order = DateOrder::dmy, .start = after(Time(), 86400)};
  CHECK(series_of("time,q\n02/01/1970 02:00,1\n", request).series.samples()[0].time_s == 3600);
  const SeriesTable elapsed = series_of("time,q\n60,1\n", request);
  CHECK(elapsed.series.samples()[0].time_s == 60);
  CHECK(!elapsed.start);
}

TEST_CASE("a faulty series is refused with its line and the cause") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"t,q\n", "line 1: the table has no rows"},
      {"t,q\n0,NaN\n", "has no values"},
      {"t,q\n60,1\n0,2\n", "line 3: the time is earlier"},
      {"0,1\n0,2\n", "line 2: the time repeats"},
      {"t,q\n0,-1\n", "negative discharge"},
      {"t,q\n0,-901\n", "missing value"},
      {"t,q\n0,1\n# Units: cfs\n60,2\n", "line 3: this line gives another unit"},
      {"t,q\n0,2e7\n", "over 1e7"},
      {"t,q (ft)\n0,1\n", "no known unit"},
      {"t,q_m3\n0,1\n", "no known unit"},
      {"t,q (cm/s)\n0,1\n", "no known unit"},
      {"t,q (1000 cfs)\n0,1\n", "no known unit"},
      {"t,q\ns,buckets\n0,1\n", "line 2: \"buckets\""},
      {"t,q (cfs)\ns,cms\n0,1\n", "two units"},
      {"Flows in cfs\n0,1\n", "line 1: this line names a unit"},
      {"Pump rating unit: l/s\nt,q\n0,1\n", "line 1: this line names a unit"},
      {"t,a,b\n0,1,2\n", "\"a\", \"b\"; in the site file"},
      {"time (weeks),q\n0,1\n", "is not clear"},
      {"Wochen,q\n0,1\n", "is not clear"},
      {"time,q\n0,1\n1772366400,1\n", "too long"},
      {"time,q\n46082.5,1\n46082.75,1\n", "day numbers"},
      {"t,q\n0,1\nsoon,2\n9,3\n", "line 3: the time \"soon\" is not an elapsed time"},
      {"time,q\n01/02/2026,1\n", "date_order = "}};
  for (const auto& [text, cause] : cases) {
    const std::string message = series_refusal(text);
    INFO(text << message);
    CHECK(message.find("q.csv, line") != std::string::npos);
    CHECK(message.find(cause) != std::string::npos);
  }
  CHECK(series_refusal("0,9001\n", {.quantity = Quantity::level}).ends_with("unit = \"…\" }"));
}

}  // namespace tocsin::test

// The map sheets: their geometry against exact answers, and the PDF as Poppler reads it.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <regex>
#include <sstream>

#include "engine/core/error.hpp"
#include "engine/forecast/fair_weather.hpp"
#include "io/files/valley/valley_file.hpp"
#include "io/ui/drawing/thinning.hpp"
#include "io/ui/sheets/asset_layer.hpp"
#include "io/ui/sheets/contours.hpp"
#include "io/ui/sheets/flood_layer.hpp"
#include "io/ui/sheets/flood_tables.hpp"
#include "io/ui/sheets/map_view.hpp"
#include "io/ui/sheets/sheet_layout.hpp"
#include "io/ui/sheets/sheet_units.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/programs.hpp"

namespace tocsin::test {
namespace {

/// The words of one page, in the order in which they were drawn, with single spaces.
std::string page_text(const std::string& pdf, int page) {
  const std::string number = std::to_string(page);
  const Outcome read =
      run_to_end({"/usr/bin/env", "pdftotext", "-raw", "-f", number, "-l", number, pdf, "-"});
  REQUIRE(read.status == 0);
  std::istringstream words(read.output);
  std::string text;
  for (std::string word; words >> word;) text += word + " ";
  return text;
}

/// The demo's valley, with a road through Millrace, another on the hill, and one house.
std::vector<std::string> with_assets(const ScratchFolder& folder, std::vector<std::string> words) {
  const auto feature = [](const std::string& name, const std::string& type, const char* points) {
    return R"({"type":"Feature","properties":{"name":")" + name + R"("},"geometry":{"type":")" +
           type + R"(","coordinates":)" + points + "}}";
  };
  const std::string start = R"({"type":"FeatureCollection","features":[)";
  write_atomically(folder / "roads.geojson",
                   start + feature("Улица <b>&", "LineString", "[[2150,900],[2150,1250]]") + "," +
                       feature("Hill Road", "LineString", "[[3380,1335],[3420,1335]]") + "]}");
  write_atomically(folder / "houses.geojson",
                   start + feature("1 Mill Yard", "Point", "[2150,1075]") + "]}");
  words.push_back("--set=roads.file=" + std::string(folder / "roads.geojson"));
  words.push_back("--set=buildings.file=" + std::string(folder / "houses.geojson"));
  return words;
}

TEST_CASE("The contours of a cone are circles, which end where the data does") {
  Raster cone(PixelGrid{{-50, -50}, 1, 100, 100});
  for (Pixel pixel = 0; pixel < cone.size(); ++pixel)
    cone.values[pixel] = static_cast<float>(-length(cone.centre(pixel)));
  const auto circles = contour_lines(cone, {-30, -10});
  for (const auto& [level, radius] : {std::pair(0, 30.0), {1, 10.0}}) {
    REQUIRE(circles[level].size() == 1);
    // A chord across one pixel sags by at most 2 / (8 r), and the interpolation errs by less.
    CHECK(std::abs(length(circles[level][0]) / (2 * std::numbers::pi) - radius) < 0.5 / radius);
  }
  std::fill_n(cone.values.begin(), cone.size() / 2, NAN);
  const auto arcs = contour_lines(cone, {-30}).front();
  REQUIRE(arcs.size() == 1);
  CHECK(std::abs(arcs[0].front().x - arcs[0].back().x) > 59);
  const auto rings = contour_rings(cone, {-30}, -100).front();
  REQUIRE(rings.size() == 1);
  CHECK(length(rings[0].front() - rings[0].back()) == 0);
  CHECK((contains(rings[0], {0, 20}) && !contains(rings[0], {0, -20})));
}

TEST_CASE("Thinning keeps the corners and drops the points between them") {
  const Polyline thin = thinned({{0, 0}, {1, 0.05}, {2, 0}, {2, 1}, {2, 2}, {0, 0}}, 0.1);
  REQUIRE(thin.size() == 4);
  CHECK((thin[1].x == 2 && thin[1].y == 0 && thin[2].y == 2));
}

TEST_CASE("Sheets cover a winding river in order, at the scale that is asked for") {
  std::vector<Box> river;
  for (int x = 20'000; x >= 0; x -= 20)
    river.push_back(around({1.0 * x, 900 * std::sin(x / 1500.0)}, 50));
  const SheetLayout layout = lay_out_at_usual_scale(river, {0, 0}, {200, 200}, false);
  CHECK(layout.scale == 10'000);
  // 20.1 km in steps of at most 2 km less the overlap of 120 m and one tile of 40 m.
  CHECK((layout.windows.size() >= 11 && layout.windows.size() <= 12));
  CHECK(std::ranges::is_sorted(layout.windows, {}, [](Box box) { return box.low.x; }));
  CHECK(std::abs(layout.windows[0].high.x - layout.windows[0].low.x - 2000) < 1e-6);
  CHECK(std::ranges::all_of(river, [&](Box part) {
    return std::ranges::any_of(
        layout.windows, [&](Box box) { return box.holds(part.low) && box.holds(part.high); });
  }));
  CHECK(lay_out_at_usual_scale(river, {0, 0}, {200, 200}, true).scale == 12'000);
  CHECK_THROWS_AS(lay_out_sheets(river, {0, 0}, {200, 200}, 100), InputError);
  CHECK(grid_square({{-100, -100}, {1900, 1900}}, 10'000, {600, 1400}) == "C2");
}

TEST_CASE("Times are rounded down, and US units have their legal sizes") {
  CHECK(time_label(119.9) == "1 min");
  CHECK(time_label(3959) == "1 h 05 min");
  CHECK(minutes_label(59) == "<1");
  const SheetUnits us{true};
  CHECK(us.height(3.048) == "10.0");
  CHECK(us.distance(1609.344) == "1.00");
  CHECK(us.discharge(28.316847) == "1,000");
  CHECK(us.volume(1'233'481.8) == "1,000 acre-ft");
}

TEST_CASE("The flood's edge follows a slanting wall, and not the terrain's pixels") {
  Valley valley;
  valley.mesh = make_mesh({{0, 0}, {200, 200}, 10, 10, Cells::quads, [](Point) { return 100.0; }});
  const auto wall_x = [](double y) { return 81 + 0.19 * y; };
  TerrainHeights terrain{PixelGrid::over({{0, 0}, {200, 200}}, 5)};
  terrain.read = [](const PixelGrid& window) {
    Raster heights(window);
    std::ranges::fill(heights.values, 100.0F);
    return heights;
  };
  terrain.barriers = {{{{wall_x(-50), -50}, {wall_x(250), 250}}, {105, 105}}};
  valley.weirs = weirs_along(valley.mesh, centroids(valley.mesh), terrain.barriers);
  const std::vector<float> ones(valley.mesh.cell_count(), 1);
  FloodPeaks peaks{ones, ones, ones, ones};
  for (CellIndex cell = 0; cell < valley.mesh.cell_count(); ++cell) {
    const Point centroid = valley.mesh.centroid(cell);
    if (centroid.x > wall_x(centroid.y)) peaks.depth_m[cell] = NAN;
  }
  const FineFlood flood(valley, peaks, terrain);
  int wrong = 0;
  for (int y = 20; y < 180; ++y) {
    if (!flood.at({wall_x(y) - 0.3, 1.0 * y}) || flood.at({wall_x(y) + 0.3, 1.0 * y})) ++wrong;
  }
  CHECK(wrong == 0);
}

TEST_CASE("Addresses sort by street and then by number") {
  const std::vector<std::string> sorted{"9 ash Lane",    "10 Ash Lane",   "Dorfstraße 2",
                                        "Dorfstraße 2a", "Dorfstraße 11", "1 Mill Yard"};
  CHECK(std::ranges::is_sorted(sorted, address_before));
  CHECK(address_before("", "7"));
}

TEST_CASE("A road that is cut in many places has few signs, and the earliest is one") {
  std::vector<RoadCut> cuts(12);
  for (int i = 0; i < 12; ++i) cuts[i] = {{40.0 * i, 0}, {600.0 + 10 * std::abs(i - 7)}};
  const std::vector<RoadCut> signs = signed_cuts(cuts, 500);
  REQUIRE(signs.size() == 1);
  CHECK(signs[0].where.x == 280);
  CHECK(signed_cuts(cuts, 1).size() == 3);
}

TEST_CASE("Two floods on a sheet have one interval between their lines") {
  std::vector<float> fast(1000);
  std::vector<float> slow(1000);
  for (int i = 0; i < 1000; ++i) {
    fast[i] = 0.5F * static_cast<float>(i);
    slow[i] = 2.4F * static_cast<float>(i);
  }
  CHECK(arrival_line_times_s({fast}).at(0) == 60);
  CHECK(arrival_line_times_s({fast, slow}) == arrival_line_times_s({slow}));
  CHECK(arrival_line_times_s({{NAN}, {}}).empty());
}

TEST_CASE("A flood day's twin has a normal pool, no flood, and fails by piping at once") {
  Valley storm;
  storm.dam = Dam{DamType::embankment};
  storm.reservoir = Reservoir{.level_m = 102, .inflow_m3_s = Series({{0, 10}, {600, 500}})};
  storm.reservoir->spillways.emplace_back().crest_level_m = 100;
  storm.tributaries.push_back({{}, Series({{0, 3}, {600, 90}})});
  storm.breach = {.kind = BreachKind::overtopping, .start_s = 900};
  REQUIRE(is_flood_day(storm));
  const Valley twin = fair_weather_twin(storm);
  CHECK(!is_flood_day(twin));
  CHECK(twin.reservoir->level_m == 100);
  CHECK(twin.tributaries[0].discharge_m3_s.peak() == 3);
  CHECK(twin.breach == Breach{BreachKind::piping});
}

TEST_CASE("A sheet tells when a house floods and which road is open") {
  const ScratchFolder folder;
  const Outcome run = run_tocsin(
      with_assets(folder, {"forecast", kDemoSite, "-o", folder / "out", "--sheets", "--threads=1",
                           "--set=sheets.scale=20000", "--set=forecast.horizon=200"}));
  REQUIRE(run.status == 0);
  CHECK(has(run.errors, "drawing sheet 1 of 1"));
  const std::string pdf = folder / "out/sheets.pdf";
  const std::string info = run_to_end({"/usr/bin/env", "pdfinfo", pdf}).output;
  CHECK(has(info, "(A3)"));
  CHECK(std::regex_search(info, std::regex("Pages: +3\n")));
  CHECK(has(page_text(pdf, 1), "Index"));

  const std::string sheet = page_text(pdf, 2);
  INFO(sheet);
  for (const char* part : {"Sheet 1 of 1", "Scale 1:20,000", "Fair-weather failure", "Legend",
                           "Cross-sections", "Assumptions", "Hill Road open"})
    CHECK(has(sheet, part));
  // The house stands at Millrace, so both flood within the few seconds that the front takes.
  const auto seconds_in = [](const std::string& text, const std::string& pattern) {
    std::smatch found;
    REQUIRE(std::regex_search(text, found, std::regex(pattern)));
    return std::stod(found.str(1));
  };
  const double arrival_s = seconds_in(run.output, R"(([\d.]+) s .*Millrace)");
  CHECK(seconds_in(sheet, R"(Millrace [A-Z]\d (\d+) s)") == std::floor(arrival_s));
  CHECK(seconds_in(sheet, R"(1 Mill Yard [A-Z]\d (\d+) s)") == Approx(arrival_s).margin(5));
  CHECK(std::regex_search(sheet, std::regex(R"(Улица <b>& [A-Z][0-9] \d+ (min|s) )")));
  // The horizon is too short, and every warning in the log is on the sheet.
  const std::regex warning("warning: .(.{30})");
  const std::sregex_iterator first(run.errors.begin(), run.errors.end(), warning);
  CHECK(first != std::sregex_iterator());
  for (auto found = first; found != std::sregex_iterator(); ++found)
    CHECK(has(sheet, found->str(1)));
  CHECK(has(contents(folder / "out/report.html"), R"(class="road")"));
}

TEST_CASE("What the river floods anyway is marked, and a road that is a place is only a road") {
  const ScratchFolder folder;
  const std::string storm = TOCSIN_SOURCE_DIR "/configs/demo/storm.toml";
  const Outcome run = run_tocsin(with_assets(
      folder, {"forecast", storm, "-o", folder / "out", "--sheets", "--threads=1",
               "--set=places.file=" + std::string(folder / "roads.geojson"),
               "--set=reservoir.inflow=[[0,5],[60,3000]]", "--set=spillway[0].width=600",
               "--set=breach.kind=piping", "--set=breach.start=900", "--set=forecast.horizon=1500",
               "--set=sheets.other_scenario=none", "--set=sheets.scale=20000"}));
  INFO(run.errors);
  REQUIRE(run.status == 0);
  const std::string warning = "river floods 1 building and 1 road even if the dam holds";
  CHECK(has(page_text(folder / "out/sheets.pdf", 1), warning));
  const std::string sheet = page_text(folder / "out/sheets.pdf", 2);
  INFO(sheet);
  CHECK(std::regex_search(sheet, std::regex(R"(1 Mill Yard [A-Z]\d river)")));
  CHECK(std::regex_search(sheet, std::regex(R"(Улица <b>& [A-Z]\d river)")));
  CHECK(has(sheet, "cut by river"));
  CHECK(!has(sheet, "Places"));
  CHECK(has(contents(folder / "out/report.html"), warning));
}

TEST_CASE("The index warns of a forecast that ends too soon, and banks are shown") {
  const ScratchFolder folder;
  const Outcome run = run_tocsin(
      {"forecast", kDemoSite, "-o", folder / "out", "--sheets", "--threads=1",
       "--set=breach.kind=growing", "--set=forecast.horizon=150", "--set=sheets.scale=20000",
       "--set=barrier=[{line=[[2150,900],[2150,1250]],crest_level=230}]",
       "--set=opening=[{line=[[2140,1075],[2160,1075]],width=30,height=2,invert_level=220}]"});
  INFO(run.errors);
  REQUIRE(run.status == 0);
  const std::string index = page_text(folder / "out/sheets.pdf", 1);
  INFO(index);
  CHECK(has(index, "lengthen forecast.horizon"));
  CHECK((has(index, "is still rising") && !has(index, "peaks")));
  const std::string sheet = page_text(folder / "out/sheets.pdf", 2);
  const std::string report = contents(folder / "out/report.html");
  for (const char* part : {"No bank or levee breaches", "Barriers: 1, with the crest at 230.0 m",
                           "Openings: 1, each 30.0 m wide and 2.0 m high"})
    CHECK((has(sheet, part) && has(report, part)));
  CHECK((has(sheet, "Levee or wall") && has(sheet, "Page 2")));
  CHECK((has(report, R"(class="barrier")") && has(report, R"(class="opening")")));
  const std::string package = contents(folder / "out/flood.gpkg");
  CHECK((has(package, "max_crest_level_m") && has(package, "invert_level_m")));
}

TEST_CASE("A flood day goes beside its fair-weather twin, on tabloid paper and in feet") {
  const ScratchFolder folder;
  const std::string storm = TOCSIN_SOURCE_DIR "/configs/demo/storm.toml";
  REQUIRE(run_tocsin({"forecast", storm, "-o", folder / "out", "--sheets", "--threads=1",
                      "--set=breach.kind=piping", "--set=forecast.horizon=900",
                      "--set=sheets.paper=tabloid", "--set=sheets.units=feet",
                      "--set=sheets.scale=48000"})
              .status == 0);
  const std::string pdf = folder / "out/sheets.pdf";
  CHECK(has(run_to_end({"/usr/bin/env", "pdfinfo", pdf}).output, "1224 x 792 pts"));
  const std::string sheet = page_text(pdf, 2);
  INFO(sheet);
  // The spillway is at 240 m, and the flood day's lake at 240.2 m.
  CHECK(has(sheet, "Fair-weather failure. The lake starts at 787.4 ft"));
  CHECK(has(sheet, "Flood-day failure. The lake starts at 788.1 ft"));
  CHECK(has(sheet, "1 inch is 4,000 ft"));
}

TEST_CASE("Bad settings for the sheets are refused before any solver run") {
  const ScratchFolder folder;
  write_atomically(folder / "far.asc",
                   "ncols 2\nnrows 1\nxllcorner 90000\nyllcorner 0\ncellsize 9\n1 2\n");
  for (const auto& [setting, cause] :
       {std::pair(std::string("paper=a4"), "sheets.paper"),
        {"base_map=" + std::string(folder / "far.asc"), "none of the valley"},
        {"scale=0", "sheets.scale"},
        {"base_map=absent.tif", "absent.tif"},
        {"other_scenario=absent.toml", "absent.toml"}}) {
    const Outcome run = run_tocsin(
        {"forecast", kDemoSite, "-o", folder / "out", "--sheets", "--set=sheets." + setting});
    CHECK(run.status == 2);
    CHECK(has(run.errors, cause));
    CHECK(!has(run.errors, "the flood reaches"));
  }
}

TEST_CASE("The valley file keeps a base map, and a new one needs no solver run") {
  const ScratchFolder folder;
  const std::vector<std::string> prepare{"prepare",
                                         kDemoSite,
                                         "-o",
                                         folder / "v",
                                         "--set=library.breaches=0",
                                         "--set=forecast.horizon=120"};
  REQUIRE(run_tocsin(prepare).status == 0);
  CHECK(read_valley_file(folder / "v").base_map.major_roads.empty());
  CHECK(has(run_tocsin(with_assets(folder, prepare)).errors, "reusing all the results"));
  const BaseMap base = read_valley_file(folder / "v").base_map;
  CHECK(base.major_roads.size() == 2);
  REQUIRE(base.buildings.size() == 1);
  CHECK(length(base.buildings[0].at(0) - Point{2150, 1075}) == 0);
}

}  // namespace
}  // namespace tocsin::test

// Rasters with features that are narrower than the cells.

#include <cmath>

#include <fmt/core.h>

#include "engine/forecast/forecast.hpp"
#include "engine/forecast/initial_conditions.hpp"
#include "engine/forecast/landmarks.hpp"
#include "engine/forecast/regrid.hpp"
#include "engine/ground/fine_flood.hpp"
#include "engine/mesh/locator.hpp"
#include "io/files/gis/map_files.hpp"
#include "io/files/site/site.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace tocsin::test {
namespace {

constexpr double kRoadCrest = 97;

/// A V with sides of 1 in 5, which falls 1 in 100 to the east from 100 m at the dam.
double open_valley_m(Point p) { return 100 - p.x / 100 + std::abs(p.y) / 5; }

/// A road 10 m wide crosses it at a slant, 800 m below the dam and 5 m above the river.
double crossed_valley_m(Point p) {
  return std::max(open_valley_m(p), std::abs(p.x - 800 - 0.4 * p.y) < 5.5 ? kRoadCrest : 0);
}

/// The lake holds 5 × 100 × 4³ / 3 m³, which would stand 4 m deep behind the road too.
Site read_valley(double (*height_m)(Point), const std::string& more,
                 const std::vector<std::string>& settings, CellSize size = CellSize::as_given) {
  const ScratchFolder folder;
  Raster raster(PixelGrid::over({{-600, -150}, {1300, 150}}, 5));
  for (Pixel pixel = 0; pixel < raster.size(); ++pixel)
    raster.values[pixel] = static_cast<float>(height_m(raster.centre(pixel)));
  folder.write("ground.tif", geotiff(raster, "", ""));
  folder.write("places.csv", "id,x,y\nbehind,770,2\nbeyond,900,2\n");
  return read_site(folder.write("site.toml", R"(
      site.id = "v"
      terrain = { file = "ground.tif", manning = 0.05, crs = "local" }
      dam = { line = [[0, -80], [0, 80]], crest_level = 106 }
      reservoir = { point = [-50, 0], level = 104 }
      forecast.horizon = 2500
      places.file = "places.csv"
      )" + more),
                   settings, {}, size);
}

std::vector<Impact> impacts_in(const Valley& valley) {
  return run_forecast(valley, todays_scenario(valley), 100).value_or(Forecast{}).places;
}

std::string closure_warning(const Site& site) {
  const auto found = std::ranges::find_if(site.warnings, [](const std::string& warning) {
    return warning.starts_with("the raster closes the valley");
  });
  return found == site.warnings.end() ? "" : *found;
}

}  // namespace

TEST_CASE("a road's bank holds a flood that fits behind it, on any mesh") {
  const std::string cells = GENERATE("[15, 60]", "17", "25");
  CAPTURE(cells);
  const Site site = read_valley(crossed_valley_m, "", {"terrain.cell_size=" + cells});
  const std::vector<Impact> places = impacts_in(site.valley);
  CHECK(places[0].arrival_s);
  CHECK_FALSE(places[1].arrival_s);
  for (const Weir& weir : site.valley.weirs) CHECK(weir.crest_m == Approx(kRoadCrest).margin(0.3));
  CHECK(read_valley(open_valley_m, "", {"terrain.cell_size=" + cells}).valley.weirs.empty());
}

TEST_CASE("a bank that covers most of a cell holds too") {
  const auto wide_bank_m = [](Point p) {
    return std::max(open_valley_m(p), std::abs(p.x - 830 - 0.3 * p.y) < 9 ? 102.0 : 0);
  };
  const std::string cells = GENERATE("25", "30");
  CHECK_FALSE(impacts_in(read_valley(wide_bank_m, "",
                                     {"terrain.cell_size=" + cells, "forecast.horizon=1500"})
                             .valley)[1]
                  .arrival_s);
}

TEST_CASE("a missing tile that ends the river is named, with the places beyond it") {
  const auto cut_m = [](Point p) {
    return std::abs(p.x - 400) < 100 && p.y < 100 ? NAN : open_valley_m(p);
  };
  const Site site = read_valley(cut_m, "", {"terrain.cell_size=25"});
  CHECK_THAT(site.warnings.at(0),
             ContainsSubstring("the river ends at (29") && ContainsSubstring("behind, beyond"));
}

TEST_CASE("a ridge that is cut out far from the dam's line is named") {
  const auto ridge_m = [](Point p) {
    return std::max(open_valley_m(p), std::abs(p.x - 60) < 6 ? 104.0 : 0);
  };
  const Site site =
      read_valley(ridge_m, "", {"terrain.cell_size=25", "dam.line=[[0, -140], [0, 140]]"});
  CHECK_THAT(site.warnings.at(0), ContainsSubstring("is taken for the dam"));
}

TEST_CASE("a closed valley is named, and the opening that is proposed lets the river through") {
  const std::vector<std::string> settings{GENERATE("terrain.cell_size=20", "terrain.cell_size=5")};
  const std::string warning = closure_warning(read_valley(crossed_valley_m, "", settings));
  CHECK_THAT(warning, Catch::Matches(R"(.* at \((79|80)\d.*from "behind".*)"));
  const std::string opening = warning.substr(warning.find("opening = "));
  const Site opened = read_valley(crossed_valley_m, opening, settings);
  CHECK(closure_warning(opened).empty());
  CHECK(impacts_in(opened.valley)[1].arrival_s);
}

TEST_CASE("a barrier holds, also on new cells, until it has an opening") {
  const std::string wall = "[[barrier]]\nline = [[800, -100], [830, 100]]\ncrest_level = 97\n";
  Valley valley = read_valley(open_valley_m, wall, {"terrain.cell_size=20"}).valley;
  CHECK_FALSE(impacts_in(valley)[1].arrival_s);
  regrid(valley, 13);
  CHECK_FALSE(impacts_in(valley)[1].arrival_s);

  const auto culvert = [](int x) {
    return fmt::format(
        "[[opening]]\nline = [[{}, 0], [{}, 0]]\nwidth = 4\nheight = 2\n"
        "invert_level = 91.9\n",
        x - 10, x + 10);
  };
  CHECK(impacts_in(
            read_valley(open_valley_m, wall + culvert(815), {"terrain.cell_size=20"}).valley)[1]
            .arrival_s);
  CHECK_THROWS_WITH(read_valley(open_valley_m, wall + culvert(400), {"terrain.cell_size=20"}),
                    ContainsSubstring("opening.line at (400, 0) is on no bank"));
}

TEST_CASE("barriers come from a layer's lines, and one on the dam does not stop its failure") {
  const ScratchFolder folder;
  const std::string dam_x = GENERATE("0", "15");
  const std::string layer =
      folder.write("levees.csv", "WKT,n\n\"LINESTRING (800 -100, 830 100)\",1\n\"LINESTRING (" +
                                     dam_x + " -80, " + dam_x + " 80)\",2\n");
  const Site site =
      read_valley(open_valley_m, "[[barrier]]\ncrest_level = 107\nfile = '" + layer + "'",
                  {"terrain.cell_size=20"});
  CHECK_THAT(site.warnings.at(0), ContainsSubstring("runs along a dam"));
  const std::vector<Impact> places = impacts_in(site.valley);
  CHECK(places[0].arrival_s);
  CHECK_FALSE(places[1].arrival_s);
}

TEST_CASE("a barrier that can hold nothing, or stands impossibly high, is pointed out") {
  const auto [line, crest_m, warning] = GENERATE(
      table<std::string, int, std::string>({{"[[800, -50], [800, 50]]", 5, "holds no water"},
                                            {"[[90000, -50], [90000, 50]]", 97, "holds no water"},
                                            {"[[800, -50], [800, 50]]", 318, "above the ground"}}));
  const Site site = read_valley(
      open_valley_m, fmt::format("[[barrier]]\nline = {}\ncrest_level = {}", line, crest_m),
      {"terrain.cell_size=40"});
  CHECK_THAT(site.warnings.back(),
             ContainsSubstring("[[barrier]] number 1") && ContainsSubstring(warning));
}

TEST_CASE("an opening is refused at an impossible level, and a levee beside it leaves its bank") {
  const auto culvert = [](double invert_m) {
    return fmt::format(
        "[[opening]]\nline = [[785, 0], [815, 0]]\nwidth = 0.5\nheight = 0.5\ninvert_level = {}\n",
        invert_m);
  };
  const std::vector<std::string> settings{"terrain.cell_size=20"};
  CHECK_THROWS_WITH(read_valley(crossed_valley_m, culvert(920), settings),
                    ContainsSubstring("above invert_level"));
  CHECK_THROWS_WITH(read_valley(crossed_valley_m, culvert(0), settings),
                    ContainsSubstring("far below the ground"));
  const std::string levee = "[[barrier]]\nline = [[700, 8], [795, 8]]\ncrest_level = 96\n";
  const std::vector<Impact> places =
      impacts_in(read_valley(crossed_valley_m, culvert(92) + levee, settings).valley);
  CHECK(places[0].max_depth_m > 5 * places[1].max_depth_m);
}

TEST_CASE("a saddle dike holds the lake, whether the raster shows it or a line does") {
  // A side valley joins the lake from the north. Its dike is at y = 40, where the lake ends anyway.
  const auto side_valley_m = [](Point p) {
    return p.y > 15 && p.y < 120 && std::abs(p.x + 100) < 40 ? 102 : open_valley_m(p);
  };
  static constexpr auto kWithoutDike = +side_valley_m;
  const auto diked_m = [](Point p) {
    return std::max(kWithoutDike(p), std::abs(p.y - 40) < 5 && p.x < -20 ? 106.5 : 0);
  };
  const std::vector<std::string> settings{GENERATE("terrain.cell_size=17", "terrain.cell_size=23")};
  const bool in_raster = GENERATE(true, false);
  const Valley valley =
      (in_raster ? read_valley(diked_m, "", settings)
                 : read_valley(side_valley_m,
                               "[[barrier]]\nline = [[-170, 40], [-30, 40]]\ncrest_level = 106.5",
                               settings))
          .valley;
  const std::vector<double> depths_m = todays_depths_m(valley);
  CHECK(depths_m[locate(valley.mesh, {{-100, 0}})[0]] > 0);
  CHECK(depths_m[locate(valley.mesh, {{-100, 85}})[0]] == 0);
}

TEST_CASE("the map ends at a wall's own line, and covers the crest of a bank that is overtopped") {
  const auto flood_of = [](const Site& site, double level_m) {
    const Mesh& mesh = site.valley.mesh;
    const std::vector<float> none(mesh.cell_count(), NAN);
    FloodPeaks peaks{none, none, std::vector<float>(none.size()), std::vector<float>(none.size())};
    const Basin basin = basin_of(site.valley);
    for (const CellIndex cell : basin.fill(locate(mesh, {{700, 0}})[0], kRoadCrest - 0.5))
      peaks.depth_m[cell] = static_cast<float>(level_m - mesh.bed_m(cell));
    return FineFlood(site.valley, peaks, site.terrain);
  };
  const double wall_x = GENERATE(794, 806, 809);
  const Site walled = read_valley(
      open_valley_m,
      fmt::format("[[barrier]]\nline = [[{0}, -100], [{0}, 100]]\ncrest_level = 97", wall_x),
      {"terrain.cell_size=20"});
  const FineFlood held = flood_of(walled, 96);
  CHECK(held.at({wall_x - 3, 2}));
  CHECK_FALSE(held.at({wall_x + 3, 2}));

  const Site crossed =
      read_valley(crossed_valley_m, "", {GENERATE("terrain.cell_size=20", "terrain.cell_size=25")});
  CHECK(flood_of(crossed, kRoadCrest + 0.2).at({801, 2.5}));
  CHECK_FALSE(flood_of(crossed, kRoadCrest - 0.2).at({801, 2.5}));
}

TEST_CASE("a channel that runs between the nodes keeps its area, and halved cells are four") {
  const auto height_m = [](Point p) {
    return open_valley_m({p.x, std::max(std::abs(p.y) - 90, 0.0)}) - (p.y > 10 && p.y < 20 ? 2 : 0);
  };
  const std::vector<std::string> settings{"terrain.cell_size=30", "reservoir.level=100.5",
                                          "reservoir.point=[-40, 15]",
                                          "dam.line=[[0, -150], [0, 150]]"};
  const Mesh mesh = read_valley(height_m, "", settings).valley.mesh;
  double area_m2 = 0;
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
    const Point centre = mesh.centroid(cell);
    if (centre.x >= 90 && centre.x < 120 && std::abs(centre.y) < 90)
      area_m2 += 30 * (100 - centre.x / 100 - mesh.bed_m(cell));
  }
  CHECK(area_m2 == Approx(20).epsilon(0.15));
  CHECK(read_valley(height_m, "", settings, CellSize::halved).valley.mesh.area_m2(0) ==
        Approx(mesh.area_m2(0) / 4));
}

TEST_CASE("a river that leaves the raster at a slant does not pond there") {
  // It leaves by the northern edge, at 30° to it.
  const auto height_m = [](Point p) {
    const double aside_m = p.y - std::max(p.x - 560, 0.0) * 0.58;
    return 100 - p.x / 25 + std::abs(aside_m) / 2;
  };
  const std::vector<std::string> settings{
      GENERATE("terrain.cell_size=10", "terrain.cell_size=[8, 30]"), "reservoir.level=115",
      "dam.crest_level=116", "forecast.horizon=300"};
  const auto deepest_at_edge_m = [&](const std::string& more) {
    Valley valley = read_valley(height_m, more, settings).valley;
    valley.places[0].position = {800, 139};
    locate_places_and_sensors(valley);
    return impacts_in(valley)[0].max_depth_m;
  };
  const double open_m =
      deepest_at_edge_m("[[boundary]]\nkind = 'open'\nline = [[600, 150], [1300, 150]]");
  CHECK(open_m > 1);
  CHECK(deepest_at_edge_m("") == Approx(open_m).epsilon(0.1));
}

TEST_CASE("a ragged edge of the data holds back no more than the valley beyond it would") {
  const std::vector<std::string> settings{
      GENERATE("terrain.cell_size=10", "terrain.cell_size=[12, 40]"), "forecast.horizon=900"};
  const auto depth_m = [&](double (*height_m)(Point)) {
    const Valley valley = read_valley(height_m, "", settings).valley;
    return valley.mesh.bed_m(valley.places[1].cell) + impacts_in(valley)[1].max_depth_m -
           open_valley_m({900, 0});
  };
  const auto cut_aslant_m = [](Point p) { return p.x + 1.5 * p.y < 960 ? open_valley_m(p) : NAN; };
  CHECK(depth_m(cut_aslant_m) == Approx(depth_m(open_valley_m)).epsilon(0.15));
}

}  // namespace tocsin::test

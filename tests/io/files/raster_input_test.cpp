// Rasters as they come: units, false heights, seams and land use. And the sites that init drafts.

#include <algorithm>
#include <cmath>
#include <functional>

#include <fmt/core.h>

#include "engine/forecast/forecast.hpp"
#include "engine/ground/river_course.hpp"
#include "io/files/gis/map_files.hpp"
#include "io/files/site/site.hpp"
#include "io/files/site/site_draft.hpp"
#include "io/files/terrain/mesh_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace tocsin::test {
namespace {

using Heights = std::function<double(Point)>;

double slope_m(Point p) { return 600 + p.x / 50 + p.y / 20; }

/// A site with no dam, on a raster of 40 by 30 pixels of 10 m.
struct Plot {
  void write(const std::string& name, const Heights& value, const std::string& unit = "",
             PixelGrid grid = {{0, 0}, 10, 40, 30}) const {
    Raster raster(grid);
    for (Pixel pixel = 0; pixel < raster.size(); ++pixel)
      raster.values[pixel] = static_cast<float>(value(raster.centre(pixel)));
    folder.write(name, geotiff(raster, "", unit));
  }

  [[nodiscard]] Site read(const std::vector<std::string>& settings = {},
                          const std::string& more = "") const {
    return read_site(folder.write("site.toml", R"(
        site.id = "v"
        terrain = { file = "ground.tif", manning = 0.04, crs = "local" }
        forecast.horizon = 1
        water = [{ level = 9000, circle = [55, 55, 30] }]
        )" + more),
                     settings);
  }

  ScratchFolder folder;
};

double worst_error_m(const Mesh& mesh) {
  double worst_m = 0;
  for (const Node& node : mesh.nodes())
    worst_m = std::max(worst_m, std::abs(node.bed_m - slope_m(node.position)));
  return worst_m;
}

bool has_warning(const std::vector<std::string>& warnings, const std::string& part) {
  return std::ranges::any_of(warnings, [&](const std::string& warning) {
    return warning.find(part) != std::string::npos;
  });
}

SiteDraft draft_on(const Plot& plot, double height_m) {
  return draft_site({.raster = plot.folder / "ground.tif",
                     .site_file = plot.folder / "new.toml",
                     .places = plot.folder / "new.csv",
                     .id = "v",
                     .height_m = height_m,
                     .crs = "local"});
}

}  // namespace

TEST_CASE("a band's unit of height is converted, and one that is no length is refused") {
  const auto [unit, metres] =
      GENERATE(table<std::string, double>({{"ftUS", 1200.0 / 3937},
                                           {"us-ft", 1200.0 / 3937},
                                           {"Foot_US", 1200.0 / 3937},
                                           {"US survey foot", 1200.0 / 3937},
                                           {"feet", 0.3048},
                                           {"dm", 0.1},
                                           {"Centimeters", 0.01},
                                           {"m a.s.l.", 1}}));
  const Plot plot;
  plot.write(
      "ground.tif", [unit_m = metres](Point p) { return slope_m(p) / unit_m; }, unit);
  // The two kinds of foot differ by 1.2 mm here.
  CHECK(worst_error_m(plot.read().valley.mesh) < 5e-4);
  plot.write("ground.tif", slope_m, "psi");
  CHECK_THROWS_WITH(plot.read(), ContainsSubstring("ground.tif gives its heights in \"psi\""));
  CHECK(worst_error_m(plot.read({"terrain.height_unit=m"}).valley.mesh) < 5e-4);
}

TEST_CASE("pits and spikes are gaps, whatever marks them and however the raster is resampled") {
  const double marker = GENERATE(as<double>{}, -9998, -999, -99, 0, 8888, 32767, -32768, 1e20);
  const Plot plot;
  plot.write("ground.tif", [&](Point p) {
    if (Box{{200, 100}, {240, 130}}.holds(p)) return marker;
    return Box{{100, 200}, {110, 210}}.holds(p) ? 65535 : slope_m(p);
  });
  for (const char* size : {"terrain.cell_size=10", "terrain.cell_size=50"}) {
    const Site site = plot.read({size});
    // A gap is filled from its rim, which is within 1 m of the plane there.
    CHECK(worst_error_m(site.valley.mesh) < 1);
    if (std::abs(marker) < 9000)
      CHECK(has_warning(site.warnings, "those 12 pixels are taken as no data"));
  }
}

TEST_CASE("a shallow pit of 0 is a gap, and valid_range hides a marker that was resampled") {
  const Plot plot;
  const Box hole{{200, 100}, {240, 130}};
  plot.write("ground.tif", [&](Point p) { return hole.holds(p) ? 0 : slope_m(p) - 590; });
  CHECK(has_warning(plot.read().warnings, "those 12 pixels are taken as no data"));
  plot.write("ground.tif", [&](Point p) { return hole.holds(p) ? p.x + p.y / 7 : slope_m(p); });
  CHECK(worst_error_m(plot.read({"terrain.valid_range=[500, 700]"}).valley.mesh) < 1);
  CHECK_THROWS_WITH(plot.read({"terrain.valid_range=[7, 5]"}),
                    ContainsSubstring("lower height first"));
}

TEST_CASE("a flume's walls and a cliff are no false heights") {
  const Plot plot;
  const Heights heights =
      GENERATE(Heights([](Point p) { return std::abs(p.y - 55) < 5 ? 0 : 100; }),
               Heights([](Point p) { return std::abs(p.y - 55) < 30 ? p.x / 100 : 1000; }),
               Heights([](Point p) { return slope_m(p) + (p.x > 200 ? 400 : 0); }));
  plot.write("ground.tif", heights);
  const Site site = plot.read();
  CHECK_FALSE(has_warning(site.warnings, "no data"));
  CHECK(site.valley.mesh.cell_count() == 1200);
}

TEST_CASE("seams between tiles are filled, and a wider strip of no data is named") {
  const Plot plot;
  const auto read_without = [&](const std::function<bool(Point)>& missing) {
    plot.write("ground.tif", [&](Point p) { return missing(p) ? NAN : slope_m(p); });
    return plot.read();
  };
  const Site crossed =
      read_without([](Point p) { return std::abs(p.x - 205) < 1 || std::abs(p.y - 150) < 10; });
  CHECK(crossed.valley.mesh.cell_count() == 1200);
  CHECK(worst_error_m(crossed.valley.mesh) < 0.5);  // the rise over one pixel
  CHECK(read_without([](Point p) {
          return std::abs(p.x - 205) < 1 && p.y < 150;
        }).valley.mesh.cell_count() == 1200);
  CHECK(read_without([](Point p) {
          return std::abs(p.x - 200) < 10 && p.y < 20;
        }).valley.mesh.cell_count() == 1196);
  CHECK(has_warning(read_without([](Point p) { return std::abs(p.x - 200) < 40; }).warnings,
                    "ground.tif is divided by a strip of no data"));
  CHECK(crossed.warnings.empty());
  const auto void_of = [&](double radius_m) {
    return read_without([&](Point p) { return around({205, 155}, radius_m).holds(p); }).warnings;
  };
  CHECK(void_of(25).empty());
  CHECK(has_warning(void_of(35), "wide gaps where the flood may go, the lowest at (205"));
}

TEST_CASE("a survey of a narrow corridor is divided by a gap, however little of its box it fills") {
  Raster heights(PixelGrid{{0, 0}, 1, 100, 100});
  std::fill_n(heights.values.begin(), 60, 1.0F);
  std::fill_n(heights.values.begin() + 70, 30, 1.0F);
  CHECK(Ground(heights, 5).separate_parts().size() == 2);
}

TEST_CASE("a pit in the river does not hide where a bank below it holds the water") {
  Raster heights(PixelGrid{{0, 0}, 10, 100, 9});
  for (Pixel pixel = 0; pixel < heights.size(); ++pixel) {
    const Point p = heights.centre(pixel);
    const double bump_m = p.x == 205 ? -3 : p.x == 805 ? 4 : 0;
    heights.values[pixel] = static_cast<float>(100 - p.x / 1000 + std::abs(p.y - 45) + bump_m);
  }
  const auto closures =
      follow_river(Ground(heights), {.line = {{100, 0}, {100, 90}}}, {50, 45}, 10, [](Point) {
        return true;
      }).closures;
  REQUIRE(closures.size() == 1);
  CHECK(closures[0].bottom.x == 205);
  CHECK(closures[0].sill.x == 805);
}

TEST_CASE("a boundary through the centres of a raster's outermost pixels is on its edge") {
  const Plot plot;
  plot.write("ground.tif", slope_m);
  const std::string size = GENERATE("4", "10", "20");
  const auto length_m = [&](const std::string& line) {
    const Valley valley =
        plot.read({"terrain.cell_size=" + size},
                  "boundary = [{ kind = 'discharge', value = 1, line = " + line + " }]")
            .valley;
    double sum_m = 0;
    for (const Face face : valley.boundaries.back().faces) sum_m += length(valley.mesh.edge(face));
    return sum_m;
  };
  CHECK(length_m("[[395, 5], [395, 295]]") == Approx(300));
  CHECK_THROWS_WITH(length_m("[[365, 5], [365, 295]]"), ContainsSubstring("no outer edge"));
}

TEST_CASE("a cell's roughness is the mean by area of its classes' values") {
  const Plot plot;
  plot.write("ground.tif", slope_m);
  // Trees end at x = 13 m, so they cover 0.3 of the second column of cells. Grass follows.
  const PixelGrid grid{{-1, -1}, 7, 60, 45};
  plot.write(
      "use.tif", [](Point p) { return p.x < 13 ? 10 : 30; }, "", grid);
  plot.folder.write("n.csv", "Land use\n\nCode;Name;Manning's n\n10;Trees;0,12\n30;Grass;0,034\n");
  const std::string classes = GENERATE("{10 = 0.12, 30 = 0.034}", "n.csv", "ESA WorldCover");
  const Valley valley =
      plot.read({"terrain.manning=use.tif", "terrain.manning_classes=" + classes}).valley;
  for (CellIndex cell = 0; cell < valley.mesh.cell_count(); cell += 7) {
    const double trees = std::clamp((13 - valley.mesh.extent(cell).low.x) / 10, 0.0, 1.0);
    CHECK(valley.cell_manning.at(cell) == Approx(trees * 0.12 + (1 - trees) * 0.034));
  }
}

TEST_CASE("CORINE's codes and their ranks are the same classes, and faults of land use are named") {
  const Plot plot;
  plot.write("ground.tif", slope_m);
  plot.write("use.tif", [](Point p) { return p.x < 100 ? 311 : 23; });  // broad-leaved forest
  const auto read = [&](const std::string& classes) {
    return plot.read({"terrain.manning=use.tif", "terrain.manning_classes=" + classes}).valley;
  };
  const auto [least, most] = std::ranges::minmax(read("corine").cell_manning);
  CHECK(least == Approx(0.16));
  CHECK(most == Approx(0.16));
  CHECK_THROWS_WITH(
      read("nlcd"),
      ContainsSubstring("use.tif: the table \"nlcd\" has no Manning's n for class 311"));
  CHECK_THROWS_WITH(read("{23 = 2}"),
                    ContainsSubstring("class 23 needs a Manning's n from 0 to 1"));
  CHECK_THROWS_WITH(read("{wood = 0.1}"), ContainsSubstring("a whole number, not \"wood\""));
  CHECK_THROWS_WITH(read("corinne"), ContainsSubstring("\"corine\"; there is no file"));
  std::string many = "class,n\n";
  for (int code = 0; code <= 100'000; ++code) many += fmt::format("{},0.1\n", code);
  plot.folder.write("n.csv", many);
  CHECK_THROWS_WITH(read("n.csv"), ContainsSubstring("more than 100000 classes"));
  plot.folder.write("n.csv", "class,n\n23,0.1\n23,0.2\n");
  CHECK_THROWS_WITH(read("n.csv"), ContainsSubstring("n.csv, line 3: class 23 is given twice"));
  plot.write("use.tif", [](Point) { return 0.04; });
  CHECK_THROWS_WITH(read("nlcd"), ContainsSubstring("classes are whole numbers"));
}

TEST_CASE("a 2DM file may have the bed's heights on its cells") {
  const auto read = [](const std::function<std::string(int)>& after_material) {
    std::string text = "MESH2D\n";
    for (int i = 0; i <= 5; ++i)
      text += fmt::format("ND {} {} 0 0\nND {} {} 1 0\n", 2 * i + 1, i, 2 * i + 2, i);
    for (int i = 0; i < 5; ++i)
      text += fmt::format("E4Q {} {} {} {} {} 1 {}\n", i + 1, 2 * i + 1, 2 * i + 3, 2 * i + 4,
                          2 * i + 2, after_material(i));
    return read_mesh(ScratchFolder().write("m.2dm", text)).value_or(Mesh());
  };
  const Mesh slope = read([](int i) { return fmt::format("{}.5", 90 + i); });
  // The nodes at the ends cannot go beyond their one cell's height, which costs a quarter of a
  // step.
  for (CellIndex cell = 0; cell < 5; ++cell)
    CHECK(slope.bed_m(cell) == Approx(90.5 + cell).margin(0.25));
  CHECK(read([](int i) { return std::to_string(i % 2); }).bed_m(1) == 0);  // a second material
  CHECK(read([](int) { return "2 90.5"; }).bed_m(1) == Approx(90.5));
  const std::string bare = "MESH2D\nE3T 1 1 2 3 90.5\nND 1 0 0\nND 2 1 0\nND 3 0 1\n";
  CHECK(read_mesh(ScratchFolder().write("m.2dm", bare)).value_or(Mesh()).bed_m(0) == Approx(90.5));
  CHECK_THROWS_WITH(read([](int i) { return i == 3 ? "" : "90.5"; }),
                    ContainsSubstring("m.2dm, line 17"));
}

TEST_CASE("init keeps the lake below a saddle, or names the greatest height", "[slow]") {
  const Plot plot;
  // The dam's foot is at 100 m. A pass at 120 m, 300 m above it, leads north out of the valley.
  plot.write("ground.tif",
             [](Point p) {
               const double pass_m = 120 + std::abs(p.x + 300) / 4 - std::max(p.y - 70, 0.0) / 5;
               return std::min({100 - p.x / 50 + std::abs(p.y) / 5, p.y > 0 ? pass_m : 150, 150.0});
             },
             "", {{-2005, -405}, 10, 300, 81});
  const SiteDraft draft = draft_on(plot, 24);
  CHECK(has_warning(draft.warnings, "the greatest height of a full dam here is 20 m"));
  plot.folder.write("new.csv", draft.places);
  const Valley valley = read_site(plot.folder.write("new.toml", draft.site)).valley;
  CHECK(valley.reservoir.value_or(Reservoir{}).highest_level_m < 120);
  CHECK(valley.breach.kind == BreachKind::growing);
  for (const double height_m : {40, 90})
    CHECK_THROWS_WITH(draft_on(plot, height_m),
                      ContainsSubstring("the greatest height there is 20 m"));
}

TEST_CASE("init's horizon lasts until the flood has peaked at the user's last place", "[slow]") {
  const Plot plot;
  // A gorge opens onto a wide, flat valley, where the flood is slow.
  plot.write("ground.tif",
             [](Point p) {
               return 100 - p.x / (p.x < 0 ? 100 : 1000) +
                      std::abs(p.y) / std::clamp(p.x / 20, 5.0, 100.0);
             },
             "", {{-3020, -620}, 40, 450, 31});
  plot.folder.write("new.csv", "id,x,y\nfar,14000,0\n");
  const Valley valley = read_site(plot.folder.write("new.toml", draft_on(plot, 20).site),
                                  {"terrain.cell_size=[60, 160]"})
                            .valley;
  const Forecast flood = run_forecast(valley, todays_scenario(valley), 60).value_or(Forecast{});
  CHECK(flood.places.at(0).arrival_s);
  CHECK(flood.places.at(0).peak_s < 0.95 * valley.horizon_s);
  CHECK(flood.places.at(0).peak_s > 0.25 * valley.horizon_s);
}

}  // namespace tocsin::test

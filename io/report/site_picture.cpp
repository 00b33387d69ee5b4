#include "io/report/site_picture.hpp"

#include <algorithm>
#include <sstream>
#include <tuple>

#include <fmt/core.h>
#include <pugixml.hpp>

#include "engine/forecast/landmarks.hpp"
#include "engine/forecast/outline.hpp"
#include "engine/forecast/starting_water.hpp"
#include "io/gis/map_files.hpp"
#include "io/text/strings.hpp"

namespace tocsin {
namespace {

constexpr double kLongSide = 1100;  // pixels
constexpr int kCaptionHeight = 64;
constexpr std::size_t kMostLabels = 100;
constexpr int kMostLabelSteps = 16;
constexpr const char* kStyle = R"(
text { font: 13px sans-serif; paint-order: stroke; stroke: #fff; stroke-width: 3px; stroke-linejoin: round }
path { fill: none; stroke: #333 } circle, rect.sensor { stroke: #fff; stroke-width: 1.5px }
.dam { stroke: #c00; stroke-width: 4px } .open { stroke: #d80; stroke-width: 2px } .edge { stroke-opacity: .5 }
.area { fill: #0002; fill-rule: evenodd } .sensor { fill: #70c } .lake { fill: #036 } .title { font-weight: bold })";

Box view_of(const Valley& valley, const Ground* ground, bool checked) {
  const Box terrain =
      ground != nullptr && !checked ? ground->heights.extent() : valley.mesh.extent();
  const double span_m = length(terrain.high - terrain.low);
  Box box = terrain;
  std::vector<Point> points = landmarks(valley);
  if (valley.dam) points.insert(points.end(), valley.dam->line.begin(), valley.dam->line.end());
  for (const Point point : points) {
    if (widened(terrain, 3 * span_m).holds(point)) box = box.with(point);
  }
  return widened(box, 0.06 * length(box.high - box.low));
}

/// Lit from the north-west, and from green in the low ground to brown in the high.
std::vector<Rgb> relief(const Raster& heights) {
  float low = INFINITY;
  float high = -INFINITY;
  for (const float height : heights.values) {
    low = std::fmin(low, height);
    high = std::fmax(high, height);
  }
  std::vector<Rgb> colours(heights.size(), {255, 255, 255});
  for (Pixel pixel = 0; pixel < heights.size(); ++pixel) {
    if (std::isnan(heights.values[pixel])) continue;
    const Point step = heights.pixel_m * Point{-1, 1};
    const double rise =
        (heights.at(heights.centre(pixel) - step) - heights.at(heights.centre(pixel) + step)) /
        length(2 * step);
    const double light = 0.84 + 0.2 * std::tanh(std::isnan(rise) ? 0 : 3 * rise);
    const double up = (heights.values[pixel] - low) / std::max(high - low, 1e-6F);
    const auto mix = [&](double from, double to) {
      return static_cast<std::uint8_t>(light * std::lerp(from, to, up));
    };
    colours[pixel] = {mix(205, 240), mix(230, 215), mix(190, 185)};
  }
  return colours;
}

std::vector<Rgb> backdrop(const PixelGrid& grid, const Valley& valley, const Ground* ground,
                          bool checked) {
  const Mesh& mesh = valley.mesh;
  const std::vector<CellIndex> cells = cells_under(mesh, grid);
  Raster heights = bed_of(mesh, grid);
  for (Pixel pixel = 0; pixel < grid.size() && ground != nullptr; ++pixel) {
    if (ground->covers(grid.centre(pixel)))
      heights.values[pixel] = static_cast<float>(ground->heights.at(grid.centre(pixel)));
  }
  std::vector<Rgb> colours = relief(heights);
  if (!checked) return colours;
  const std::vector<double> depths_m = starting_depths_m(
      Basin(mesh, valley.dam), valley, valley.reservoir.value_or(Reservoir{}).level_m);
  for (Pixel pixel = 0; pixel < grid.size(); ++pixel) {
    if (cells[pixel] != kNone && depths_m[cells[pixel]] > 0.01) colours[pixel] = {110, 170, 230};
  }
  return colours;
}

class Drawing {
 public:
  explicit Drawing(const PixelGrid& grid) : grid_(grid), svg_(document_.append_child("svg")) {
    svg_.append_attribute("xmlns") = "http://www.w3.org/2000/svg";
    svg_.append_attribute("viewBox") =
        fmt::format("0 0 {} {}", std::max(grid.columns, 760), grid.rows + kCaptionHeight).c_str();
    svg_.append_child("style").text() = kStyle;
    add("rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "#fff"}});
  }

  pugi::xml_node add(const char* name,
                     const std::vector<std::pair<const char*, std::string>>& attributes) {
    pugi::xml_node node = svg_.append_child(name);
    for (const auto& [key, value] : attributes) node.append_attribute(key) = value.c_str();
    return node;
  }

  /// A point far off the map stays in sight, at its edge.
  [[nodiscard]] Point on_page(Point point) const {
    const Point offset = 1 / grid_.pixel_m * (point - grid_.corner);
    return {std::clamp(offset.x, 4.0, grid_.columns - 4.0),
            std::clamp(grid_.rows - offset.y, 4.0, grid_.rows - 4.0)};
  }

  void lines(const char* style, const std::vector<Polyline>& all) {
    std::string path;
    for (const Polyline& line : all) {
      for (const Point& point : line)
        path += fmt::format("{}{:.1f} {:.1f}", &point == line.data() ? 'M' : 'L', on_page(point).x,
                            on_page(point).y);
    }
    add("path", {{"class", style}, {"d", path}});
  }

  void text(Point at, const std::string& words, const char* style = "") {
    add("text", {{"x", number(at.x)}, {"y", number(at.y)}, {"class", style}}).text() =
        printable(words).c_str();
  }

  void mark(Point at, const std::string& style) {
    taken_.push_back(around(at, 5));
    if (style == "sensor") {
      add("rect", {{"x", number(at.x - 4)},
                   {"y", number(at.y - 4)},
                   {"width", "8"},
                   {"height", "8"},
                   {"class", style}});
    } else {
      add("circle", {{"cx", number(at.x)}, {"cy", number(at.y)}, {"r", "4.5"}, {"class", style}});
    }
  }

  /// As near its mark as it can be, clear of the marks and the labels before it, and tied to it by
  /// a line.
  void label(Point at, const std::string& words, const char* style) {
    const Point size{7.5 * static_cast<double>(words.size()), 13};
    const double west = at.x + 8 + size.x > grid_.columns ? at.x - 8 - size.x : at.x + 8;
    Box box;
    const auto overlaps = [&](const Box& other) {
      return box.low.x < other.high.x && box.high.x > other.low.x && box.low.y < other.high.y &&
             box.high.y > other.low.y;
    };
    for (int step = 0; step <= kMostLabelSteps; ++step) {
      const int rows_down = step % 2 == 0 ? step / 2 : -(step + 1) / 2;
      const Point corner{west, at.y + (rows_down - 0.5) * size.y};
      box = {corner, corner + size};
      if (std::ranges::none_of(taken_, overlaps)) break;
    }
    taken_.push_back(box);
    add("path", {{"class", "edge"},
                 {"d", fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", at.x, at.y,
                                   west < at.x ? box.high.x : west, box.low.y + size.y / 2)}});
    text({west, box.high.y - 2}, words, style);
  }

  [[nodiscard]] std::string finish() const {
    std::ostringstream out;
    document_.save(out, "");
    return out.str();
  }

 private:
  static std::string number(double value) { return fmt::format("{:.1f}", value); }

  PixelGrid grid_;
  pugi::xml_document document_;
  pugi::xml_node svg_;
  std::vector<Box> taken_;
};

void draw_outline(Drawing& drawing, const Valley& valley) {
  const auto edges = [&](const std::vector<Face>& faces) {
    std::vector<Polyline> lines;
    lines.reserve(faces.size());
    for (const Face face : faces)
      lines.push_back({valley.mesh.edge(face).from, valley.mesh.edge(face).to});
    return lines;
  };
  drawing.lines("edge", edges(outer_faces(valley.mesh)));
  for (const Boundary& boundary : valley.boundaries) {
    if (boundary.kind != BoundaryKind::wall) drawing.lines("open", edges(boundary.faces));
  }
}

void draw_caption(Drawing& drawing, const Valley& valley, const PixelGrid& grid, bool checked) {
  const double bar_m = std::pow(10, std::floor(std::log10(kLongSide / 4 * grid.pixel_m)));
  const double top = grid.rows;
  drawing.text({10, top + 22}, valley.name + (checked ? "" : " (as written; the site has a fault)"),
               "title");
  drawing.text({10, top + 46},
               "North is up. Red: dam. Blue: water. Dots: places. Squares: sensors. Thin line: the "
               "mesh, orange where open.");
  drawing.add("path", {{"d", fmt::format("M10 {}v6h{:.1f}v-6", top - 16, bar_m / grid.pixel_m)}});
  drawing.text({16 + bar_m / grid.pixel_m, top - 9}, fmt::format("{:g} m", bar_m));
}

}  // namespace

std::string site_picture(const Valley& valley, const Ground* ground, bool checked) {
  const Box view = view_of(valley, ground, checked);
  const PixelGrid grid = PixelGrid::over(
      view, std::max(view.high.x - view.low.x, view.high.y - view.low.y) / kLongSide);
  Drawing drawing(grid);
  drawing.add("image", {{"width", std::to_string(grid.columns)},
                        {"height", std::to_string(grid.rows)},
                        {"href", png_url(grid, backdrop(grid, valley, ground, checked))}});
  if (checked) draw_outline(drawing, valley);
  for (const Place& place : valley.places) {
    if (!place.area.empty()) drawing.lines("area", place.area);
  }
  if (valley.dam) drawing.lines("dam", {valley.dam->line});
  std::vector<std::tuple<Point, std::string, const char*>> points;
  if (valley.reservoir) points.emplace_back(valley.reservoir->point, "reservoir.point", "lake");
  for (const Sensor& sensor : valley.sensors)
    points.emplace_back(sensor.position, sensor.id, "sensor");
  for (const Place& place : valley.places) points.emplace_back(place.position, place.name, "place");
  for (const auto& [position, name, style] : points) drawing.mark(drawing.on_page(position), style);
  points.resize(std::min(points.size(), kMostLabels));
  for (const auto& [position, name, style] : points)
    drawing.label(drawing.on_page(position), name + (view.holds(position) ? "" : " (far off)"),
                  style);
  draw_caption(drawing, valley, grid, checked);
  return drawing.finish();
}

}  // namespace tocsin

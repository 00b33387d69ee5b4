#include "io/report/flood_maps.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "engine/mesh/resample.hpp"
#include "io/gis/map_files.hpp"
#include "io/gis/ugrid.hpp"

namespace tocsin {
namespace {

constexpr std::array kMapFiles{"flood.nc", "max_depth.tif", "arrival.tif", "hazard.tif",
                               "flood.geojson"};
constexpr int kUsualFrames = 20;
constexpr int kUsualValues = 10'000'000;  // of each quantity, over all frames
constexpr double kMostMapPixels = 2e6;

struct CellFrame {
  CellIndex cell;
  float depth_m, east_m_s, north_m_s;
};

struct CellWorst {
  CellIndex cell;
  float depth_m, arrival_s, hazard;  ///< NaN where there is none
};

[[noreturn]] void tape_failed() {
  throw std::system_error(errno, std::generic_category(),
                          "the temporary file for the maps cannot be used");
}

/// A grid's own squares; otherwise pixels small enough for nine cells in ten.
PixelGrid map_grid(const Mesh& mesh) {
  const Box box = mesh.extent();
  const double least_m = std::sqrt((box.high.x - box.low.x) * (box.high.y - box.low.y) /
                                   std::max<double>(kMostMapPixels, 4.0 * mesh.cell_count()));
  if (const auto size = common_rectangle(mesh))
    return PixelGrid::over(box, std::max(std::min(size->x, size->y), least_m));
  std::vector<double> areas_m2(mesh.cell_count());
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) areas_m2[cell] = mesh.area_m2(cell);
  const auto tenth = areas_m2.begin() + mesh.cell_count() / 10;
  std::ranges::nth_element(areas_m2, tenth);
  return PixelGrid::over(box, std::max(0.7 * std::sqrt(*tenth), least_m));
}

}  // namespace

std::vector<std::filesystem::path> FloodMaps::files(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> all(kMapFiles.size());
  std::ranges::transform(kMapFiles, all.begin(), [&](const char* name) { return folder / name; });
  return all;
}

FloodMaps::FloodMaps(const Valley& valley) : valley_(valley), tape_(std::tmpfile(), std::fclose) {
  if (!tape_) tape_failed();
}

int FloodMaps::usual_frames() const {
  return std::clamp(kUsualValues / valley_.mesh.cell_count(), 1, kUsualFrames);
}

template <class Entry>
void FloodMaps::put(const Entry& entry) {
  if (std::fwrite(&entry, sizeof entry, 1, tape_.get()) != 1) tape_failed();
}

template <class Entry>
Entry FloodMaps::take() {
  Entry entry{};
  if (std::fread(&entry, sizeof entry, 1, tape_.get()) != 1) tape_failed();
  return entry;
}

void FloodMaps::add_frame(double time_s, const Solver& solver) {
  const auto narrow = [](double value) { return static_cast<float>(value); };
  times_s_.push_back(time_s);
  solver.for_each_cell([&](CellIndex cell, const Flow& flow, const Impact& /*impact*/) {
    put(CellFrame{cell, narrow(flow.depth_m), narrow(flow.velocity_m_s.x),
                  narrow(flow.velocity_m_s.y)});
  });
  if (time_s < valley_.horizon_s) return;
  solver.for_each_cell([&](CellIndex cell, const Flow& /*flow*/, const Impact& impact) {
    const bool wet = impact.arrival_s || impact.max_depth_m >= valley_.arrival_depth_m;
    put(CellWorst{cell, wet ? narrow(impact.max_depth_m) : NAN,
                  narrow(impact.arrival_s.value_or(NAN)),
                  impact.arrival_s ? static_cast<float>(impact.hazard) : NAN});
  });
}

void FloodMaps::write_frames(AtomicFile& file) {
  UgridWriter writer(file.draft(), valley_.mesh, valley_.crs);
  std::vector<float> depth_m(valley_.mesh.cell_count());
  std::vector<float> east_m_s = depth_m;
  std::vector<float> north_m_s = depth_m;
  for (const double time_s : times_s_) {
    for (std::size_t i = 0; i < depth_m.size(); ++i) {
      const auto frame = take<CellFrame>();
      depth_m[frame.cell] = frame.depth_m;
      east_m_s[frame.cell] = frame.east_m_s;
      north_m_s[frame.cell] = frame.north_m_s;
    }
    writer.add_frame(time_s, depth_m, east_m_s, north_m_s);
  }
  writer.close();
}

std::vector<std::unique_ptr<AtomicFile>> FloodMaps::write(const std::filesystem::path& folder) {
  std::vector<std::unique_ptr<AtomicFile>> made;
  for (const std::filesystem::path& file : files(folder))
    made.push_back(std::make_unique<AtomicFile>(file));
  if (std::fseek(tape_.get(), 0, SEEK_SET) != 0) tape_failed();
  write_frames(*made[0]);

  std::vector<CellWorst> worst(valley_.mesh.cell_count());
  for (std::size_t i = 0; i < worst.size(); ++i) {
    const auto entry = take<CellWorst>();
    worst[entry.cell] = entry;
  }
  const PixelGrid grid = map_grid(valley_.mesh);
  const std::vector<CellIndex> cells = cells_under(valley_.mesh, grid);
  const auto map_of = [&](float CellWorst::*quantity) {
    Raster map(grid);
    for (Pixel pixel = 0; pixel < cells.size(); ++pixel) {
      if (cells[pixel] != kNone) map.values[pixel] = worst[cells[pixel]].*quantity;
    }
    return map;
  };
  const Raster arrival = map_of(&CellWorst::arrival_s);
  made[1]->write(geotiff(map_of(&CellWorst::depth_m), valley_.crs, "m"));
  made[2]->write(geotiff(arrival, valley_.crs, "s"));
  made[3]->write(geotiff(map_of(&CellWorst::hazard), valley_.crs, ""));
  made[4]->write(geojson_outline(arrival, valley_.crs));
  return made;
}

}  // namespace tocsin

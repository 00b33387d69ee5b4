#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "engine/breach/breach.hpp"
#include "engine/breach/dam.hpp"
#include "engine/core/time.hpp"
#include "engine/mesh/mesh.hpp"
#include "engine/reservoir/reservoir.hpp"
#include "engine/solver/problem.hpp"

namespace tocsin {

struct Circle {
  Point centre;
  double radius_m = 0;
  /// The surface is a paraboloid, this much higher at the centre than at the rim.
  double mound_m = 0;
};

/// Water other than the reservoir, at the start: filled from a point, or inside a shape.
struct Water {
  double level_m = 0;
  std::variant<Point, Polyline, Circle> where;
};

/// A point or an area for which the flood is forecast.
struct Place {
  std::string id;
  std::string name;
  Point position;
  std::optional<int> population;
  CellIndex cell = kNone;
  std::vector<Polyline> area;  ///< its outlines and holes; empty for a point
  std::vector<CellIndex> area_cells;
};

enum class SensorKind {
  reservoir,
  river,
  release,   ///< a meter on the gates and turbines, in m³/s
  inflow,    ///< a gauge on the river above the lake, in m³/s
  air,       ///< a barometer, in metres of water
  tripwire,  ///< 0 while it is whole, and 1 once it has broken
};

/// As a site file names them, in that order.
inline constexpr std::array kSensorKindNames{"reservoir", "river", "release",
                                             "inflow",    "air",   "tripwire"};

constexpr bool reads_discharge(SensorKind kind) {
  return kind == SensorKind::release || kind == SensorKind::inflow;
}
constexpr bool reads_level(SensorKind kind) {
  return kind == SensorKind::reservoir || kind == SensorKind::river;
}

inline constexpr double kStandardAtmosphereMetres = 10.332;

/// A sensor, whose reading is value × scale + offset. One that reads no water level has the
/// reservoir's point as its position.
struct Sensor {
  std::string id;
  SensorKind kind = SensorKind::reservoir;
  Point position;
  double noise_m = 0.01;  ///< for a meter, this and the offset are in m³/s
  double scale = 1;
  double offset_m = 0;
  std::string column;  ///< its column in a record
  CellIndex cell = kNone;

  /// The unit that `scale` converts, if it was named; "scaled" if only a scale was given; else
  /// empty.
  std::string unit;
  std::string topic;       ///< the MQTT topic on which it publishes, if not Tocsin's own
  std::string value_path;  ///< a JSON Pointer into its messages, or a Sparkplug metric
  std::string time_path;
  bool absolute = false;  ///< it reads the pressure of the air too, which a barometer takes off
  /// In a record whose column holds several series, what its rows have under these headings.
  std::map<std::string, std::string> series;
  /// The lowest and the highest value that is a reading, before `scale` and `offset`.
  std::optional<std::array<double, 2>> valid_range;
};

/// The unit of the values that a sensor sends.
inline std::string unit_of(const Sensor& sensor) {
  if (!sensor.unit.empty()) return sensor.unit;
  return reads_discharge(sensor.kind) ? "m3/s" : "m";
}

/// The river's steady flow in one cell.
struct RiverCell {
  CellIndex cell = kNone;
  double depth_m = 0;
  Point velocity_m_s;
  double swell_m = 0;  ///< how far its level may fluctuate upward with no flood
};

/// A stream that enters the mesh at a point.
struct Tributary {
  Point position;
  Series discharge_m3_s;
  CellIndex cell = kNone;
};

/// Makes one of the valley's boundaries vary. The boundary's own value is that at time 0.
struct BoundarySeries {
  std::size_t boundary = 0;
  Series value;
};

struct DownstreamDam {
  std::string id;
  Dam dam;
  Reservoir reservoir;
  Breach breach;
  double fails_at_m = 0;  ///< the depth over its crest that starts the breach
};

/// A line through which the discharge is reported.
struct Section {
  std::string id;
  Polyline line;
};

inline constexpr int kMaxLibraryBreaches = 2000;

/// All that a forecast needs to know of a site, checked and located on its mesh.
struct Valley {
  std::string id;
  std::string name;
  std::string crs;
  std::string time_zone;

  Mesh mesh;
  double manning = 0;
  std::optional<Dam> dam;
  std::optional<Reservoir> reservoir;
  Breach breach;  ///< what `forecast` runs
  std::vector<Water> water;
  std::vector<Boundary> boundaries;
  std::vector<Place> places;
  std::vector<Sensor> sensors;

  double horizon_s = 0;
  double arrival_depth_m = 0.1;
  double series_interval_s = 10;
  int library_breaches = 58;  ///< how many growing ones `prepare` runs
  Method method;
  Stepping stepping = Stepping::local;

  std::vector<float> cell_manning;  ///< takes the place of `manning`, unless it is empty
  double river_m3_s = 0;            ///< the release, unless the reservoir has its own
  std::vector<RiverCell> river;

  std::vector<Tributary> tributaries;
  std::vector<BoundarySeries> boundary_series;
  std::vector<DownstreamDam> downstream_dams;
  std::vector<Section> sections;   ///< if empty, some are placed along the river
  std::optional<Time> start_time;  ///< the clock time of time 0, if a series has clock times

  std::vector<Weir> weirs;  ///< the banks, barriers and openings, on the edges of the mesh
};

}  // namespace tocsin

#include "io/ui/report/plain_text.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "engine/forecast/hazard_text.hpp"
#include "engine/forecast/initial_conditions.hpp"
#include "engine/forecast/lakes.hpp"
#include "engine/reservoir/lake_cells.hpp"
#include "io/base/text/strings.hpp"
#include "io/ui/report/structures.hpp"

namespace tocsin {
namespace {

/// Whole units for a valley, four digits for a flume.
std::string amount(double value) {
  return value >= 1000 ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
}

std::string label(const std::string& id, const std::string& name) {
  return printable(name == id ? id : fmt::format("{} ({})", name, id));
}

std::string describe_mesh(const Mesh& mesh) {
  int triangles = 0;
  double area_m2 = 0;
  double lowest_m = mesh.bed_m(0);
  double highest_m = lowest_m;
  for (CellIndex cell = 0; cell < mesh.cell_count(); ++cell) {
    triangles += mesh.sides(cell) == 3 ? 1 : 0;
    area_m2 += mesh.area_m2(cell);
    lowest_m = std::min(lowest_m, mesh.bed_m(cell));
    highest_m = std::max(highest_m, mesh.bed_m(cell));
  }
  return fmt::format(
      "cells      {} ({} triangles, {} quadrilaterals) over {} m², bed from {:.2f} to {:.2f} m\n",
      mesh.cell_count(), triangles, mesh.cell_count() - triangles, amount(area_m2), lowest_m,
      highest_m);
}

std::string describe_water(const Valley& valley) {
  const Basin basin = basin_of(valley);
  std::string text;
  if (valley.dam) text += fmt::format("dam        on {} cell edges\n", basin.dam().size());
  if (const auto& reservoir = valley.reservoir) {
    const auto lake_line = [&](const char* heading, double level_m) {
      const LakeSize size = lake_size(basin, *reservoir, level_m);
      return fmt::format("{:<11}volume {} m³ over {} m² at {} m\n", heading, amount(size.volume_m3),
                         amount(size.area_m2), level_m);
    };
    text += lake_line("reservoir", reservoir->level_m);
    if (reservoir->lowest_level_m < reservoir->highest_level_m) {
      text += lake_line("  lowest", reservoir->lowest_level_m);
      text += lake_line("  highest", reservoir->highest_level_m);
    }
  }
  if (valley.reservoir) {
    for (const auto& [term, text_of_term] : describe_flows(*valley.reservoir))
      text += fmt::format("{:<11}{}\n", lower_case(term), text_of_term);
  }
  if (!valley.river.empty()) text += fmt::format("river      {}\n", describe_river(valley));
  for (const Tributary& tributary : valley.tributaries)
    text += fmt::format("tributary  {} at {}\n", describe_series(tributary.discharge_m3_s),
                        to_string(tributary.position));
  for (const DownstreamDam& lower : valley.downstream_dams)
    text += fmt::format("downstream {}: {}\n", printable(lower.id), describe_downstream_dam(lower));
  for (const Water& water : valley.water) {
    text += fmt::format("water      {} cells at {} m\n", water_cells(basin, water).size(),
                        water.level_m);
  }
  return text;
}

/// "after 5 min 00 s", or "5 min 00 s before the breach began"
std::string when(double time_s, double zero_s) {
  if (zero_s == 0) return "after " + duration_text(time_s);
  return duration_text(std::abs(time_s - zero_s)) + (time_s < zero_s ? " before" : " after") +
         " the breach began";
}

std::string describe_fate(const LakeHistory& lake, double zero_s) {
  const double end_s = lake.states.back().time_s;
  const double start_s = lake.breach_start_s.value_or(Box::kFar);
  if (start_s == 0 && zero_s == 0) return "starts to fail at once";
  if (start_s >= end_s)
    return lake.breach_start_s || lake.still_rising() ? "still stands when the forecast ends"
                                                      : "holds";
  const bool sets_zero = lake.id.empty() && zero_s > 0;
  return fmt::format("starts to fail{} with its lake at {:.2f} m",
                     sets_zero ? "" : " " + when(start_s, zero_s) + ",", lake.level_m(start_s));
}

std::string describe_peak_outflow(const LakeHistory& lake, double zero_s) {
  constexpr double kSteadyShare = 0.99;
  const auto outflow = [](const LakeState& state) { return state.flows.outflow(); };
  const LakeState peak = std::ranges::max(lake.states, {}, outflow);
  if (outflow(peak) <= 0) return "no water leaves it";
  const std::string discharge = with_thousands(outflow(peak)) + " m³/s";
  if (outflow(std::ranges::min(lake.states, {}, outflow)) >= kSteadyShare * outflow(peak))
    return "its outflow stays at " + discharge;
  if (peak.time_s == 0) return "its outflow is greatest at the start, at " + discharge;
  if (peak.time_s == lake.states.back().time_s) return "its outflow has grown to " + discharge;
  return "its outflow peaks at " + discharge + (zero_s > 0 ? ", " : " ") +
         when(peak.time_s, zero_s);
}

std::string list_banks(const Valley& valley) {
  if (valley.weirs.empty()) return "";
  double length_m = 0;
  for (const Weir& weir : valley.weirs) length_m += weir.length_m;
  std::string text = fmt::format("banks      on {} cell edges, {} m long\n", valley.weirs.size(),
                                 amount(length_m));
  for (const Opening& opening : openings_of(valley)) {
    text += fmt::format("  an opening at {}, {} wide and {} high, with its invert at {}\n",
                        to_string(opening.position), metres(opening.width_m),
                        metres(opening.height_m), precise_metres(opening.invert_m));
  }
  return text;
}

}  // namespace

double report_zero_s(const Forecast& forecast) {
  if (forecast.lakes.empty()) return 0;
  const LakeHistory& lake = forecast.lakes.front();
  const double start_s = lake.breach_start_s.value_or(0);
  return start_s < lake.states.back().time_s ? start_s : 0;
}

std::string describe_boundary(const Mesh& mesh, const Boundary& boundary) {
  double length_m = 0;
  for (const Face face : boundary.faces)
    length_m += length(mesh.edge(face).to - mesh.edge(face).from);
  std::string kind = boundary.kind == BoundaryKind::open ? "open" : "wall";
  if (boundary.outlet_slope > 0)
    kind += fmt::format(", falling {:.2g} %,", 100 * boundary.outlet_slope);
  if (boundary.kind == BoundaryKind::level) kind = fmt::format("level {} m", boundary.value);
  if (boundary.kind == BoundaryKind::discharge)
    kind = fmt::format("discharge {} m³/s", boundary.value);
  return fmt::format("{} on {} edges, {} m long", kind, boundary.faces.size(), amount(length_m));
}

std::string duration_text(double seconds) {
  if (seconds < 0) return "−" + duration_text(-seconds);
  const long whole = std::lround(seconds);
  if (whole < 60) return fmt::format("{:.3g} s", seconds);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::string with_thousands(double value) {
  if (value < 999.5) return fmt::format("{:.3g}", value);
  std::string digits = fmt::format("{:.0f}", value);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string depth_text(double depth_m) {
  return fmt::format("{:.{}f} m", depth_m,
                     depth_m <= 0 || depth_m >= 1 ? 1
                     : depth_m < 0.1              ? 3
                                                  : 2);
}

std::string describe_series(const Series& discharge_m3_s, double zero_s) {
  if (discharge_m3_s.is_constant()) return amount(discharge_m3_s.at(0)) + " m³/s";
  const Series::Sample peak =
      std::ranges::max(discharge_m3_s.samples(), {}, &Series::Sample::value);
  return fmt::format("{} m³/s at the start and {} at its peak, {}", amount(discharge_m3_s.at(0)),
                     amount(peak.value), when(std::max(peak.time_s, 0.0), zero_s));
}

std::vector<std::pair<std::string, std::string>> describe_flows(const Reservoir& reservoir,
                                                                double zero_s) {
  std::vector<std::pair<std::string, std::string>> lines;
  if (!reservoir.inflow_m3_s.empty())
    lines.emplace_back("Inflow", describe_series(reservoir.inflow_m3_s, zero_s));
  if (!reservoir.release_m3_s.empty())
    lines.emplace_back("Release", describe_series(reservoir.release_m3_s, zero_s));
  for (const Spillway& spillway : reservoir.spillways) {
    lines.emplace_back(
        "Spillway",
        spillway.rating.empty()
            ? fmt::format("{} m wide at {} m, with a coefficient of {}", spillway.width_m,
                          spillway.crest_level_m, spillway.coefficient)
            : fmt::format("a rating curve from {} m, with {} m³/s at {} m", spillway.crest_level_m,
                          spillway.rating.back().discharge_m3_s, spillway.rating.back().level_m));
  }
  return lines;
}

std::string describe_river(const Valley& valley) {
  const std::vector<Lake> lakes = lakes_of(valley);
  return fmt::format("{} m³/s below the dam at the start, steady in {} cells",
                     amount(lakes.empty() ? 0 : lakes[0].river_m3_s), valley.river.size());
}

std::string describe_breach(const Breach& breach) {
  std::string text = breach.kind == BreachKind::none ? "no breach" : "collapse";
  if (breach.kind == BreachKind::growing) {
    text = fmt::format("a breach {} m wide down to {:.1f} m in {}", amount(breach.width_m),
                       breach.floor_m, duration_text(breach.time_s));
    if (breach.collapse_s) text += " and collapse at " + duration_text(*breach.collapse_s);
  } else if (breach.erodes()) {
    text = fmt::format("{} of fill with an erodibility of {:g} cm³/(N·s)",
                       breach.kind == BreachKind::piping ? "piping" : "overtopping",
                       breach.erodibility);
  } else if (breach.kind == BreachKind::hydrograph) {
    text = fmt::format("a given outflow that peaks at {} m³/s", amount(breach.outflow_m3_s.peak()));
  }
  const bool delayed = breach.start_s > 0 && breach.kind != BreachKind::none;
  return delayed ? text + ", starting after " + duration_text(breach.start_s) : text;
}

std::string describe_scenario(const Scenario& scenario) {
  return fmt::format("{}, with the lake at {:.2f} m", describe_breach(scenario.breach),
                     scenario.lake_level_m);
}

std::string describe_downstream_dam(const DownstreamDam& lower) {
  const std::string levels = fmt::format("lake at {} m and crest at {} m; ",
                                         lower.reservoir.level_m, lower.dam.crest_level_m);
  if (lower.breach.kind == BreachKind::none) return levels + "it holds, even if overtopped";
  return fmt::format("{}it fails once overtopped by {} m: {}", levels, lower.fails_at_m,
                     describe_breach(lower.breach));
}

std::string describe_outflow(const LakeHistory& lake, double zero_s) {
  const std::string name =
      lake.id.empty() ? "The dam" : "The dam downstream, " + printable(lake.id) + ",";
  return fmt::format("{} {}. Its lake is {} {:.2f} m, and {}.", name, describe_fate(lake, zero_s),
                     lake.still_rising() ? "still rising at" : "highest at",
                     std::ranges::max(lake.states, {}, &LakeState::level_m).level_m,
                     describe_peak_outflow(lake, zero_s));
}

std::string describe_arrival(const Impact& impact, double zero_s) {
  if (impact.arrival_s) return duration_text(*impact.arrival_s - zero_s);
  return impact.hazard == Hazard::none ? "not reached" : "river flood";
}

std::string describe_valley(const Valley& valley, std::size_t listed_places) {
  const Mesh& mesh = valley.mesh;
  std::string text = fmt::format("site       {}\n", label(valley.id, valley.name));
  if (!valley.crs.empty())
    text += fmt::format("map        {}\n", printable(valley.crs.substr(0, 80)));
  text += describe_mesh(mesh) + describe_water(valley);
  if (valley.dam && valley.reservoir)
    text += "breach     " + describe_scenario(todays_scenario(valley)) + "\n";
  for (const Boundary& boundary : valley.boundaries)
    text += "boundary   " + describe_boundary(mesh, boundary) + "\n";
  text += list_banks(valley);

  text += fmt::format("places     {}\n", listed_places > 0 ? listed_places : valley.places.size());
  if (listed_places > 0)
    text += fmt::format("  alerts and series.csv have only these {}:\n", valley.places.size());
  for (const Place& place : valley.places) {
    text += fmt::format("  {} at {}, bed {:.2f} m{}\n", label(place.id, place.name),
                        to_string(place.position), mesh.bed_m(place.cell),
                        place.population ? fmt::format(", population {}", *place.population) : "");
  }
  text += fmt::format("sensors    {}\n", valley.sensors.size());
  for (const Sensor& sensor : valley.sensors) {
    text += fmt::format("  {} ({})", printable(sensor.id),
                        kSensorKindNames.at(static_cast<std::size_t>(sensor.kind)));
    if (reads_level(sensor.kind))
      text +=
          fmt::format(" at {}, bed {:.2f} m", to_string(sensor.position), mesh.bed_m(sensor.cell));
    text += "\n";
  }
  return text;
}

std::vector<std::size_t> order_of_arrival(const std::vector<Impact>& impacts) {
  std::vector<std::size_t> order(impacts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    return std::pair(impacts[i].arrival_s.value_or(Box::kFar), impacts[i].hazard == Hazard::none);
  });
  return order;
}

std::string describe_impacts(const Valley& valley, const std::vector<Impact>& impacts) {
  if (impacts.empty()) return "";
  const auto row = [](const auto&... cells) {
    return fmt::format("{:>12}  {:>9}  {:<6}  {}\n", cells...);
  };
  std::string text = row("arrival", "max depth", "hazard", "place");
  for (const std::size_t i : order_of_arrival(impacts)) {
    text += row(describe_arrival(impacts[i]), depth_text(impacts[i].max_depth_m),
                hazard_name(impacts[i].hazard), label(valley.places[i].id, valley.places[i].name));
  }
  return text;
}

}  // namespace tocsin

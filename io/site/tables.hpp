#pragma once

#include <string>
#include <vector>

#include "engine/forecast/valley.hpp"
#include "io/site/section.hpp"

namespace tocsin {

// What each table of a site file means.

inline constexpr NumberRange kLevels{-9000, 9000, "m"};

void read_identity(const Section& site, Valley& valley);
double read_manning(const Section& terrain);
std::optional<double> read_cell_size(const Section& terrain);
Dam read_dam(const Section& section);
Reservoir read_reservoir(const Section& section, std::vector<std::string>& warnings);
Water read_water(const Section& section);
Boundary read_boundary(const Section& section, const Mesh& mesh);
std::vector<Sensor> read_sensors(const std::vector<Section>& sections, const Mesh& mesh);

/// The keys of [library] and [forecast]. Those left out keep the valley's values.
void read_run(const Setting& root, Valley& valley);

/// Widens the range of levels, with a warning, if today's lies outside it.
void cover_todays_level(Reservoir& reservoir, std::vector<std::string>& warnings);

}  // namespace tocsin

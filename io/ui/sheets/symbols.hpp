#pragma once

// How each thing is drawn, for the maps and their legend alike. Positions are on the page.

#include <array>
#include <string>
#include <vector>

#include "io/ui/sheets/pdf.hpp"

namespace tocsin {

inline constexpr std::array<Colour, 2> kScenarioColours{{{0x17607a}, {0x8a3c12}}};
inline constexpr std::array<Colour, 6> kDepthColours{{{0xcfeafc, 0.86},
                                                      {0xa6d4f6, 0.86},
                                                      {0x7cb8ee, 0.86},
                                                      {0x5899e0, 0.86},
                                                      {0x3d75c8, 0.86},
                                                      {0x2c50a2, 0.86}}};
inline constexpr Colour kLakeColour{0xa9cdcb};
inline constexpr Colour kArrivalColour{0x8b0a78};
inline constexpr Colour kCutColour{0xd00d1a};
inline constexpr Colour kOpenColour{0x0b6b2e};
inline constexpr Colour kContourColour{0x94703f};

inline constexpr TextStyle kBuildingTimeText{6, {0x8f2c00}, true, false, true};

enum class BuildingState { dry, flooded, river };
enum class RoadState { open, dry_part, flooded };

using Lines = std::vector<Polyline>;

void draw_lake(Pdf& pdf, const Lines& rings);
void draw_flood_edge(Pdf& pdf, const Lines& rings);
void draw_river_flood_edge(Pdf& pdf, const Lines& rings);
void draw_arrival_lines(Pdf& pdf, const Lines& lines);
void draw_ground_contours(Pdf& pdf, const Lines& lines, bool index);
void draw_road_casings(Pdf& pdf, const Lines& lines, bool major);
void draw_roads(Pdf& pdf, const Lines& lines, bool major, RoadState state);
void draw_tunnels(Pdf& pdf, const Lines& lines);
void draw_building(Pdf& pdf, const Lines& rings, BuildingState state);
void draw_section_lines(Pdf& pdf, const Lines& lines);
void draw_dam(Pdf& pdf, const Lines& lines);
void draw_barriers(Pdf& pdf, const Lines& lines);
void draw_opening(Pdf& pdf, Point at);
void draw_model_limit(Pdf& pdf, const Lines& lines);
void draw_place_area(Pdf& pdf, const Lines& rings);
void draw_place_mark(Pdf& pdf, Point at);
void draw_cut_sign(Pdf& pdf, Point at);
void draw_bridge_sign(Pdf& pdf, Point at);

/// A short text in a box with round corners.
struct Badge {
  std::string text;
  Colour fill;
  Colour ink = kPaperWhite;
  double size_pt = 6.5;

  [[nodiscard]] Point size(Pdf& pdf) const;
  void draw(Pdf& pdf, Point centre) const;
};

Badge arrival_badge(const std::string& time);
Badge section_badge(const std::string& id);
Badge cut_badge(const std::string& text);

}  // namespace tocsin

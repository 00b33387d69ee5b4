#include "io/terrain/terrain.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "io/terrain/selafin.hpp"
#include "io/terrain/two_dm.hpp"
#include "io/text/file.hpp"
#include "io/text/strings.hpp"

namespace tocsin {

Mesh read_terrain(const std::filesystem::path& file) {
  constexpr std::array kSelafin{".slf", ".geo", ".sel", ".ser", ".srf", ".res"};
  constexpr std::array kRaster{".tif", ".tiff", ".asc", ".vrt", ".img", ".nc", ".hgt", ".dem"};
  const std::string extension = lower_case(file.extension().string());
  const auto among = [&](const auto& list) { return std::ranges::count(list, extension) > 0; };

  const std::string head = read_first_bytes(file, 4);
  if (head.empty()) refuse_file(file, "the file is empty");
  if (starts_as_selafin(head)) return read_selafin(file);
  if (extension == ".2dm" || head == "MESH") return read_2dm(file);
  if (among(kSelafin)) return read_selafin(file);
  const std::string kind = among(kRaster)        ? "an elevation raster"
                           : extension == ".msh" ? "a Gmsh mesh"
                                                 : "this kind of file";
  refuse_file(file, kind + " is not supported as terrain; use a SELAFIN (.slf) or 2DM (.2dm) mesh");
}

}  // namespace tocsin

find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
tocsin_library(report
  SOURCES flood_maps.cpp forecast_files.cpp plain_text.cpp site_picture.cpp
  PUBLIC tocsin::ground tocsin::text
  PRIVATE tocsin::gis nlohmann_json::nlohmann_json pugixml::pugixml)
target_compile_options(tocsin_report PRIVATE -O1)

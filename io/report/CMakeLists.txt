find_package(nlohmann_json REQUIRED)
tocsin_library(report
  SOURCES forecast_files.cpp plain_text.cpp
  PUBLIC tocsin::forecast
  PRIVATE tocsin::text nlohmann_json::nlohmann_json)

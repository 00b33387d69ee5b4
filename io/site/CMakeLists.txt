find_package(tomlplusplus REQUIRED)
tocsin_library(site
  SOURCES breach_table.cpp first_site.cpp keys.cpp meshing.cpp places.cpp section.cpp
          sensor_table.cpp settings.cpp site.cpp tables.cpp terrain.cpp
  PUBLIC tocsin::gis
  PRIVATE tocsin::terrain tocsin::text tomlplusplus::tomlplusplus)
target_compile_options(tocsin_site PRIVATE -O1)

find_package(tomlplusplus REQUIRED)
tocsin_library(site
  SOURCES breach_table.cpp keys.cpp places.cpp section.cpp settings.cpp site.cpp tables.cpp
  PUBLIC tocsin::forecast
  PRIVATE tocsin::terrain tocsin::text tomlplusplus::tomlplusplus)

find_package(tomlplusplus REQUIRED)
tocsin_library(site
  SOURCES asset_tables.cpp breach_table.cpp downstream_dam_table.cpp keys.cpp land_use.cpp
          places.cpp reservoir_table.cpp river_warnings.cpp sensor_table.cpp series_reader.cpp
          settings.cpp settings_table.cpp sheet_settings.cpp site.cpp site_draft.cpp site_layer.cpp
          site_mesh.cpp site_tables.cpp structure_tables.cpp terrain_source.cpp
  PUBLIC tocsin::exposure tocsin::gis tocsin::records
  PRIVATE tocsin::terrain tocsin::text tomlplusplus::tomlplusplus)
target_compile_options(tocsin_site PRIVATE -O1)

find_package(SQLite3 REQUIRED)
find_package(tomlplusplus REQUIRED)
tocsin_library(state
  SOURCES journal.cpp recorder.cpp sqlite.cpp state_folder.cpp station_config.cpp
  PUBLIC tocsin::mqtt tocsin::station
  PRIVATE tocsin::cap tocsin::text tocsin::wire SQLite::SQLite3 tomlplusplus::tomlplusplus)
# toml++ is slow to optimise, and runs once.
set_source_files_properties(station_config.cpp PROPERTIES COMPILE_OPTIONS -O0)

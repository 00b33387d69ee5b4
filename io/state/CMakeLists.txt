find_package(tomlplusplus REQUIRED)
tocsin_library(state
  SOURCES state_folder.cpp station_config.cpp
  PUBLIC tocsin::station
  PRIVATE tocsin::text tocsin::wire tomlplusplus::tomlplusplus)
target_compile_options(tocsin_state PRIVATE -O0)  # toml++ is slow to optimise, and runs once

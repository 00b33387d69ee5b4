# The demo's valley is compiled in, so that the program works wherever it is moved.
set(entries "")
foreach(name site.toml places.csv valley.2dm)
  set(file "${PROJECT_SOURCE_DIR}/configs/demo/${name}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")
  file(READ "${file}" content)
  string(APPEND entries "{\"${name}\", R\"embedded(${content})embedded\"},\n")
endforeach()
file(CONFIGURE OUTPUT demo_files.inc CONTENT "@entries@" @ONLY)

find_package(fmt REQUIRED)
tocsin_library(demo
  SOURCES material.cpp
  PUBLIC tocsin::station
  PRIVATE tocsin::records tocsin::site tocsin::text fmt::fmt)
target_include_directories(tocsin_demo SYSTEM PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_options(tocsin_demo PRIVATE -Wno-overlength-strings)

find_package(fmt REQUIRED)
tocsin_library(display
  SOURCES alert_table.cpp
  PUBLIC tocsin::station
  PRIVATE tocsin::records tocsin::text fmt::fmt)

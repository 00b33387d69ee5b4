find_package(date REQUIRED)
tocsin_library(records
  SOURCES columns.cpp dates.cpp record.cpp
  PUBLIC tocsin::station
  PRIVATE tocsin::text date::date-tz)
target_compile_options(tocsin_records PRIVATE -O1)

tocsin_library(records
  SOURCES column_unit.cpp find_table.cpp headings.cpp long_table.cpp preamble.cpp record.cpp
          sensor_columns.cpp series_file.cpp table_clock.cpp table_summary.cpp time_columns.cpp
          time_table.cpp unit_names.cpp unit_notes.cpp value_column.cpp
  PUBLIC tocsin::sensing tocsin::time
  PRIVATE tocsin::text)
target_compile_options(tocsin_records PRIVATE -O1)

tocsin_library(display
  SOURCES place_table.cpp screen.cpp terminal.cpp transcript.cpp
  PUBLIC tocsin::watch
  PRIVATE tocsin::text)
target_compile_options(tocsin_display PRIVATE -O1)

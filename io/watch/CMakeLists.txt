tocsin_library(watch
  SOURCES briefing.cpp control_room.cpp site_watch.cpp
  PUBLIC tocsin::mqtt tocsin::time tocsin::wire
  PRIVATE tocsin::text)
target_compile_options(tocsin_watch PRIVATE -O1)

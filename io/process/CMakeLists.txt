tocsin_library(process
  SOURCES local_broker.cpp process.cpp scratch_folder.cpp
  PRIVATE tocsin::text)

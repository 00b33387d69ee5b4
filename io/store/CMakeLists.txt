find_package(Protobuf REQUIRED)
find_package(ZLIB REQUIRED)
tocsin_messages(valley_messages valley.proto)
tocsin_library(store
  SOURCES decode.cpp encode.cpp valley_file.cpp
  PUBLIC tocsin::forecast
  PRIVATE tocsin::text tocsin::valley_messages ZLIB::ZLIB)

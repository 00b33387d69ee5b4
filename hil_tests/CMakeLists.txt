find_package(Protobuf REQUIRED)
tocsin_test(hil
  SOURCES command_test.cpp rig.cpp station_test.cpp tools_test.cpp
  USES tocsin::demo tocsin::mqtt tocsin::store tocsin::test_programs tocsin::wire)
target_compile_definitions(test_hil PRIVATE PROTOC_PROGRAM="$<TARGET_FILE:protobuf::protoc>")
tocsin_expose_headers(test_hil)

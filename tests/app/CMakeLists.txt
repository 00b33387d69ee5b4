# What a test needs to run the real programs.
add_library(tocsin_test_programs INTERFACE)
add_library(tocsin::test_programs ALIAS tocsin_test_programs)
target_link_libraries(tocsin_test_programs INTERFACE tocsin::process tocsin::text)
target_compile_definitions(tocsin_test_programs INTERFACE
  TOCSIN_PROGRAM="$<TARGET_FILE:tocsin>" TOCSIND_PROGRAM="$<TARGET_FILE:tocsind>")
add_dependencies(tocsin_test_programs tocsin tocsind)

tocsin_test(commands SOURCES commands_test.cpp maps_test.cpp prepare_test.cpp
  USES tocsin::test_programs)

find_package(Protobuf REQUIRED)
tocsin_test(programs
  SOURCES station/command_test.cpp station/deploy_test.cpp station/harness.cpp
          station/station_test.cpp station/tools_test.cpp station/upkeep_test.cpp
  USES tocsin::demo tocsin::rig tocsin::store tocsin::test_programs tocsin::wire)
target_compile_definitions(test_programs PRIVATE
  PROTOC_PROGRAM="$<TARGET_FILE:protobuf::protoc>" RIG_PROGRAM="$<TARGET_FILE:tocsin-rig>")
add_dependencies(test_programs tocsin-rig)
tocsin_expose_headers(test_programs)
set_tests_properties(programs PROPERTIES COST 100)  # among the longest, so it starts first

# What a test needs to run the real programs.
add_library(tocsin_test_programs INTERFACE)
add_library(tocsin::test_programs ALIAS tocsin_test_programs)
target_link_libraries(tocsin_test_programs INTERFACE tocsin::process tocsin::text)
target_compile_definitions(tocsin_test_programs INTERFACE
  TOCSIN_PROGRAM="$<TARGET_FILE:tocsin>" TOCSIND_PROGRAM="$<TARGET_FILE:tocsind>")
add_dependencies(tocsin_test_programs tocsin tocsind)

tocsin_test(commands SOURCES commands_test.cpp prepare_test.cpp USES tocsin::test_programs)

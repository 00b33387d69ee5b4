tocsin_test(commands SOURCES commands_test.cpp USES tocsin::text)
target_compile_definitions(test_commands PRIVATE TOCSIN_PROGRAM="$<TARGET_FILE:tocsin>")
add_dependencies(test_commands tocsin)

add_subdirectory(rig)

# A test must not fail on a busy machine, so the deadlines on the wall clock are stretched.
file(GLOB scenarios CONFIGURE_DEPENDS scenarios/*.toml)
add_test(NAME rig
  COMMAND tocsin-rig ${scenarios} --jobs 16 --slack 8 --junit "${PROJECT_BINARY_DIR}/rig.xml")
set_tests_properties(rig PROPERTIES
  TIMEOUT 900 ENVIRONMENT "TSAN_OPTIONS=suppressions='${CMAKE_CURRENT_SOURCE_DIR}/paho.supp'")

tocsin_library(random_valley SOURCES random_valley.cpp PUBLIC tocsin::test_support)

tocsin_test(solver SOURCES exact_test.cpp known_faults_test.cpp property_test.cpp schedule_test.cpp USES tocsin::random_valley)

if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT TOCSIN_SANITIZE)
  tocsin_test(allocation SOURCES allocation_test.cpp USES tocsin::random_valley)
endif()

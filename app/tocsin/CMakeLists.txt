add_executable(tocsin
  main.cpp
  site_input.cpp
  check.cpp
  prepare.cpp
  forecast.cpp
)
target_link_libraries(tocsin PRIVATE
  tocsin::app_common
  tocsin::report
  tocsin::site
  tocsin::store
  tocsin_warnings
)
tocsin_expose_headers(tocsin)
install(TARGETS tocsin)

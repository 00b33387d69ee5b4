add_executable(tocsin
  main.cpp
  check.cpp
)
target_link_libraries(tocsin PRIVATE
  tocsin::app_common
  tocsin_warnings
)
tocsin_expose_headers(tocsin)
install(TARGETS tocsin)

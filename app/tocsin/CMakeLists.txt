add_executable(tocsin
  main.cpp
  site_input.cpp
  check.cpp
  prepare.cpp
  forecast.cpp
  broker_link.cpp
  backtest.cpp
  replay.cpp
  watch.cpp
  command.cpp
  demo.cpp
)
target_link_libraries(tocsin PRIVATE
  tocsin::app_common
  tocsin::report
  tocsin::site
  tocsin::store
  tocsin::demo
  tocsin::display
  tocsin::mqtt
  tocsin::process
  tocsin::records
  tocsin::wire
  tocsin_warnings
)
tocsin_expose_headers(tocsin)
install(TARGETS tocsin)

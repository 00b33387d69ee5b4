add_executable(tocsind main.cpp daemon.cpp forecaster.cpp log_limiter.cpp publisher.cpp stop_signals.cpp)
target_link_libraries(tocsind PRIVATE
  tocsin::app_common
  tocsin::mqtt
  tocsin::state
  tocsin::store
  tocsin::wire
  tocsin_warnings
)
tocsin_expose_headers(tocsind)
install(TARGETS tocsind)

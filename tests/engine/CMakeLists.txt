tocsin_test(mesh SOURCES mesh/mesh_test.cpp mesh/resample_test.cpp USES tocsin::mesh)
add_subdirectory(solver)
tocsin_test(forecast
  SOURCES breach/breach_test.cpp forecast/breach_flow_test.cpp forecast/forecast_test.cpp
  USES tocsin::forecast)
tocsin_test(station
  SOURCES inference/inference_test.cpp station/breach_test.cpp station/clock_test.cpp
          station/detection_test.cpp
          station/order_test.cpp station/quality_test.cpp station/station_test.cpp station/trial.cpp
  USES tocsin::station)
tocsin_expose_headers(test_station)

tocsin_test(mesh SOURCES mesh/mesh_test.cpp mesh/resample_test.cpp USES tocsin::mesh)
tocsin_test(forecast SOURCES forecast/forecast_test.cpp USES tocsin::forecast)
add_subdirectory(solver)
tocsin_test(station
  SOURCES station/detection_test.cpp station/station_test.cpp station/trial.cpp
  USES tocsin::station)
tocsin_expose_headers(test_station)

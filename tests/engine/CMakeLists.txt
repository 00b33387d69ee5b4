tocsin_test(mesh SOURCES mesh/mesh_test.cpp USES tocsin::mesh)
tocsin_test(forecast SOURCES forecast/forecast_test.cpp USES tocsin::forecast)
add_subdirectory(solver)

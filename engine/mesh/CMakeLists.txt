tocsin_library(mesh SOURCES mesh.cpp locator.cpp ordering.cpp resample.cpp PUBLIC tocsin::core)

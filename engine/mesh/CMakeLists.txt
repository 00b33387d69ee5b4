tocsin_library(mesh SOURCES mesh.cpp locator.cpp ordering.cpp PUBLIC tocsin::core)

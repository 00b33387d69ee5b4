tocsin_library(mesh SOURCES mesh.cpp locator.cpp PUBLIC tocsin::core)

tocsin_library(forecast SOURCES forecast.cpp PUBLIC tocsin::breach tocsin::solver)

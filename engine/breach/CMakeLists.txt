tocsin_library(breach SOURCES dam.cpp PUBLIC tocsin::mesh)

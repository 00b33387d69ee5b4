tocsin_library(terrain SOURCES selafin.cpp terrain.cpp two_dm.cpp PUBLIC tocsin::mesh PRIVATE tocsin::text)

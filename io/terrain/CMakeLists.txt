tocsin_library(terrain
  SOURCES gmsh_file.cpp gmsh_program.cpp selafin.cpp terrain.cpp two_dm.cpp
  PUBLIC tocsin::ground
  PRIVATE tocsin::process tocsin::text)

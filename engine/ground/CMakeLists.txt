tocsin_library(ground
  SOURCES dam_ground.cpp dam_site.cpp lake_bed.cpp meshing.cpp pond.cpp raster.cpp reach.cpp
          region.cpp sizing.cpp storage.cpp
  PUBLIC tocsin::forecast)

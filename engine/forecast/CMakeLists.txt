tocsin_library(forecast
  SOURCES basin.cpp forecast.cpp lake.cpp landmarks.cpp library.cpp outline.cpp regrid.cpp river.cpp
          starting_water.cpp survey.cpp
  PUBLIC tocsin::breach tocsin::solver)

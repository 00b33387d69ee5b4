tocsin_library(station
  SOURCES announcer.cpp baseline.cpp collapse.cpp detection.cpp estimate.cpp gauge.cpp lake.cpp
          onset.cpp quality.cpp record_clock.cpp sensors.cpp station.cpp words.cpp
  PUBLIC tocsin::forecast)

tocsin_library(station
  SOURCES announcer.cpp baseline.cpp bulletin.cpp chronicle.cpp crest_watch.cpp detection.cpp
          event.cpp gauge.cpp onset.cpp quality.cpp record_clock.cpp sensors.cpp sentinels.cpp
          station.cpp words.cpp
  PUBLIC tocsin::inference)

tocsin_library(station
  SOURCES announcer.cpp baseline.cpp bulletin.cpp chronicle.cpp crest_watch.cpp cross_check.cpp
          detection.cpp event.cpp gauge.cpp history.cpp onset.cpp quality.cpp record_clock.cpp
          sensors.cpp sentinels.cpp station.cpp station_clock.cpp station_orders.cpp words.cpp
  PUBLIC tocsin::inference)

find_package(PahoMqttCpp REQUIRED)
find_package(Threads REQUIRED)
tocsin_library(mqtt
  SOURCES broker_url.cpp client.cpp inbox.cpp
  PUBLIC Threads::Threads
  PRIVATE tocsin::text PahoMqttCpp::paho-mqttpp3)

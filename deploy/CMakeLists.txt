install(PROGRAMS tocsin-certificate TYPE BIN COMPONENT tool)
install(DIRECTORY mosquitto DESTINATION ${CMAKE_INSTALL_DATADIR}/tocsin COMPONENT station)
install(FILES station/station.toml station/tocsind.service
  DESTINATION ${CMAKE_INSTALL_DATADIR}/tocsin COMPONENT station)

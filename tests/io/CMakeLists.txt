tocsin_test(files
  SOURCES process/process_test.cpp records/record_test.cpp site/raster_test.cpp site/site_test.cpp
          state/journal_test.cpp state/state_test.cpp
          store/valley_file_test.cpp telemetry/telemetry_test.cpp terrain/terrain_test.cpp
          text/text_test.cpp
  USES tocsin::process tocsin::records tocsin::site tocsin::state tocsin::store tocsin::terrain
       tocsin::telemetry tocsin::text)
tocsin_test(messages
  SOURCES mqtt/mqtt_test.cpp proto/messages_test.cpp
  USES tocsin::mqtt tocsin::wire)
tocsin_test(watch
  SOURCES watch/desk.cpp watch/screen_test.cpp watch/server_test.cpp watch/watch_test.cpp
  USES tocsin::display tocsin::page tocsin::text)
tocsin_expose_headers(test_watch)

tocsin_test(files
  SOURCES site/site_test.cpp store/valley_file_test.cpp terrain/terrain_test.cpp text/text_test.cpp
  USES tocsin::site tocsin::store tocsin::terrain tocsin::text)

find_package(nlohmann_json REQUIRED)
tocsin_library(telemetry
  SOURCES broker_survey.cpp json_conventions.cpp json_message.cpp json_payload.cpp
          payload_fields.cpp reading_payload.cpp sensor_proposal.cpp sparkplug.cpp telemetry.cpp
          written_value.cpp
  PUBLIC tocsin::forecast tocsin::mqtt tocsin::sensing
  PRIVATE tocsin::protobuf tocsin::sparkplug_messages tocsin::text tocsin::time
          tocsin::wire_messages nlohmann_json::nlohmann_json)
target_compile_options(tocsin_telemetry PRIVATE -O1)

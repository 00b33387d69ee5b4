#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/station/quality.hpp"

namespace tocsin {

/// io/proto/tocsin/v1/status.proto explains the fields.
struct Status {
  std::string site_id;
  bool exercise = false;
  bool online = false;
  std::optional<Time> issued_at;
  std::optional<Time> expires_at;
  std::vector<SensorStatus> sensors;
  std::optional<double> last_solve_s;
};

std::string encode_status(const Status& status);

/// Whether the payload is a Status that says "online".
bool says_online(const std::string& payload);

}  // namespace tocsin

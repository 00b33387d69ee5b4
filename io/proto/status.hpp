#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/station/order.hpp"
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
  std::optional<Receipt> last_command;
};

std::string encode_status(const Status& status);

/// Whether the payload is a Status that says "online".
bool says_online(const std::string& payload);
/// What a status says of the last command, if anything.
std::optional<Receipt> receipt_in(const std::string& payload);

}  // namespace tocsin

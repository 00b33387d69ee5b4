#pragma once

#include <string>

namespace tocsin {

/// The topics of one site.
class Topics {
 public:
  explicit Topics(const std::string& site_id) : root_("tocsin/v1/" + site_id + "/") {}

  [[nodiscard]] std::string telemetry(const std::string& sensor_id) const {
    return root_ + "telemetry/" + sensor_id;
  }
  [[nodiscard]] std::string alert() const { return root_ + "alert"; }
  [[nodiscard]] std::string alert(const std::string& place_id) const {
    return alert() + "/" + place_id;
  }
  [[nodiscard]] std::string outlook() const { return root_ + "outlook"; }
  [[nodiscard]] std::string status() const { return root_ + "status"; }
  [[nodiscard]] std::string command() const { return root_ + "command"; }

 private:
  std::string root_;
};

}  // namespace tocsin

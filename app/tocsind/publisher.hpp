#pragma once

#include <deque>
#include <map>
#include <string>

#include "engine/station/alert.hpp"
#include "io/mqtt/client.hpp"
#include "io/mqtt/topics.hpp"

namespace tocsin {

/// Keeps the broker's retained topics equal to the station's last word on each, whatever the link
/// does.
class Publisher {
 public:
  /// Both must outlive it.
  Publisher(MqttClient& client, const Topics& topics) : client_(client), topics_(topics) {}

  /// To `outlook`, or to `alert` and each place's topic.
  void publish(const Alert& alert);
  void publish_status(std::string payload) { retain(topics_.status(), std::move(payload)); }

  /// Sends what is still owed; after a new connection, that is everything.
  void catch_up();
  /// Whether the link is up and yet something could not be queued.
  [[nodiscard]] bool behind() const { return connection_ != 0 && !owed_.empty(); }

 private:
  struct Retained {
    std::string payload;
    bool owed = false;
  };

  void retain(const std::string& topic, std::string payload);
  void owe(const std::string& topic, Retained& retained);

  MqttClient& client_;
  const Topics& topics_;
  int connection_ = 0;
  std::map<std::string, Retained> retained_;  ///< `alert` sorts first
  std::deque<std::string> owed_;
};

}  // namespace tocsin

#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/mqtt/broker_url.hpp"
#include "io/mqtt/inbox.hpp"

namespace tocsin {

/// A link to an MQTT 5 broker that connects in the background, and reconnects and resubscribes for
/// as long as it lives. Everything goes at QoS 1. Use it from one thread.
class MqttClient {
 public:
  struct Options {
    BrokerUrl broker;
    std::vector<std::string> subscriptions;
    std::optional<Message> will;
    std::filesystem::path ca_file;   ///< for mqtts://; empty for the system's authorities
    int max_packet_bytes = 8 << 20;  ///< the broker drops larger messages for us
  };

  /// Messages go to `inbox`, which must outlive the client. It is woken when the link changes.
  MqttClient(Options options, Inbox& inbox);
  /// Leaves in order, so that the broker does not send the will.
  ~MqttClient();
  MqttClient(const MqttClient&) = delete;
  MqttClient& operator=(const MqttClient&) = delete;

  /// 0 while the link is down; otherwise a number that is new for each connection.
  [[nodiscard]] int connection() const;

  /// Queues a message; false if the link is down or the queue is full.
  bool publish(const Message& message);
  /// Waits until at most `pending` of the last 256 messages lack the broker's acknowledgement.
  /// False if one was refused or lost, or the time ran out.
  bool flush(std::chrono::milliseconds timeout, std::size_t pending = 0);

 private:
  struct Link;
  std::unique_ptr<Link> link_;
};

}  // namespace tocsin

#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <mutex>
#include <optional>
#include <string>

namespace tocsin {

struct Message {
  std::string topic;
  std::string payload;
  bool retained = false;
};

/// A bounded queue from any thread to one reader. When it is full, the oldest message goes.
class Inbox {
 public:
  explicit Inbox(std::size_t max_bytes = std::size_t{16} << 20) : max_bytes_(max_bytes) {}

  void post(Message message);
  /// Makes the present or the next `take` return at once.
  void wake();

  /// Blocks until there is a message; returns nothing if woken or out of time.
  std::optional<Message> take(std::chrono::duration<double> timeout);
  /// How many messages were dropped since the last call.
  std::size_t take_dropped();

 private:
  Message pop();

  std::size_t max_bytes_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Message> messages_;
  std::size_t bytes_ = 0;
  std::size_t dropped_ = 0;
  bool woken_ = false;
};

}  // namespace tocsin

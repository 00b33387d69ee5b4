#include "io/mqtt/inbox.hpp"

#include <utility>

namespace tocsin {
namespace {

std::size_t size_of(const Message& message) {
  return sizeof message + message.topic.size() + message.payload.size();
}

}  // namespace

void Inbox::post(Message message) {
  const std::lock_guard lock(mutex_);
  bytes_ += size_of(message);
  messages_.push_back(std::move(message));
  for (; bytes_ > max_bytes_; ++dropped_) pop();
  changed_.notify_one();
}

void Inbox::wake() {
  const std::lock_guard lock(mutex_);
  woken_ = true;
  changed_.notify_one();
}

std::optional<Message> Inbox::take(std::chrono::duration<double> timeout) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, timeout, [&] { return woken_ || !messages_.empty(); });
  if (std::exchange(woken_, false) || messages_.empty()) return std::nullopt;
  return pop();
}

std::size_t Inbox::take_dropped() {
  const std::lock_guard lock(mutex_);
  return std::exchange(dropped_, 0);
}

Message Inbox::pop() {
  Message message = std::move(messages_.front());
  messages_.pop_front();
  bytes_ -= size_of(message);
  return message;
}

}  // namespace tocsin

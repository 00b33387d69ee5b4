#include "app/tocsind/publisher.hpp"

#include <utility>

#include "io/proto/alert.hpp"

namespace tocsin {

void Publisher::publish(const Alert& alert) {
  if (alert.level == AlertLevel::standby) {
    retain(topics_.outlook(), encode_alert(alert));
    return;
  }
  retain(topics_.alert(), encode_alert(alert));
  for (std::size_t place = 0; place < alert.places.size(); ++place) {
    retain(topics_.alert(alert.places[place].id), encode_place_alert(alert, place));
  }
}

void Publisher::retain(const std::string& topic, std::string payload) {
  Retained& retained = retained_[topic];
  retained.payload = std::move(payload);
  owe(topic, retained);
  catch_up();
}

void Publisher::owe(const std::string& topic, Retained& retained) {
  if (!std::exchange(retained.owed, true)) owed_.push_back(topic);
}

void Publisher::catch_up() {
  if (const int connection = client_.connection(); connection != connection_) {
    connection_ = connection;
    owed_.clear();
    for (auto& [topic, retained] : retained_) {
      retained.owed = false;
      owe(topic, retained);
    }
  }
  for (; behind(); owed_.pop_front()) {
    Retained& retained = retained_[owed_.front()];
    if (!client_.publish({owed_.front(), retained.payload, true})) return;
    retained.owed = false;
  }
}

}  // namespace tocsin

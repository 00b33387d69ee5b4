// The client itself is tested against a broker, in hil_tests/.

#include "io/mqtt/broker_url.hpp"
#include "io/mqtt/inbox.hpp"
#include "tests/support/catch.hpp"

namespace tocsin::test {

TEST_CASE("a broker's URL gets its scheme's port, or an error that gives no password away") {
  CHECK(to_string(parse_broker_url("mqtt://dam.example")) == "mqtt://dam.example:1883");
  CHECK(to_string(parse_broker_url("mqtts://[::1]/")) == "mqtts://[::1]:8883");
  CHECK(parse_broker_url("mqtt://[::1]:20").port == 20);
  CHECK_THROWS_WITH(parse_broker_url("localhost:1883"), ContainsSubstring("neither mqtt://"));
  CHECK_THROWS_WITH(parse_broker_url("mqtt://a:65536"), ContainsSubstring("no port"));
  CHECK_THROWS_WITH(parse_broker_url("mqtt://:1883"), ContainsSubstring("no valid host"));
  CHECK_THROWS_WITH(parse_broker_url("mqtt://me:secret@a"), !ContainsSubstring("secret"));
}

TEST_CASE("a full inbox drops its oldest messages, and a wake-up loses none") {
  Inbox inbox(2500);
  for (const char* topic : {"a", "b", "c"}) inbox.post({topic, std::string(1000, 'x')});
  const auto next = [&] { return inbox.take({}).value_or(Message{"none"}).topic; };
  CHECK(inbox.take_dropped() == 1);
  CHECK(next() == "b");
  inbox.wake();
  CHECK(next() == "none");
  CHECK(next() == "c");
  CHECK(next() == "none");
}

}  // namespace tocsin::test

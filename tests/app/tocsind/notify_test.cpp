// Notifications from the real station to real servers.

#include <csignal>
#include <cstdlib>
#include <random>

#include <fmt/core.h>

#include "io/wire/protobuf/status.hpp"
#include "tests/app/tocsind/endpoints.hpp"
#include "tests/app/tocsind/harness.hpp"
#include "tests/support/catch.hpp"

namespace tocsin::test {
namespace {

std::string webhook(const std::string& url, const std::string& more = "") {
  return fmt::format("[[notify]]\nkind = 'webhook'\nurl = '{}'\n{}\n", url, more);
}

bool gets(const WebServer& web, const std::string& path, const std::string& part) {
  return eventually([&] {
    return std::ranges::any_of(web.requests_to(path),
                               [&](const auto& request) { return has(request.body, part); });
  });
}

/// A mail server that prints what it gets.
std::unique_ptr<Process> start_mailbox(const std::string& address, const std::string& log) {
  return std::make_unique<Process>(
      std::vector<std::string>{"/usr/bin/python3",
                               TOCSIN_SOURCE_DIR "/tests/app/tocsind/mailbox.py", address},
      log);
}

std::string email(const std::string& address) {
  return fmt::format(
      "[[notify]]\nkind = 'email'\nurl = 'smtp://{}'\nfrom = 'dam@example.org'\n"
      "to = ['duty@example.org']\n",
      address);
}

std::string coil_of(const ModbusServer& siren) {
  return fmt::format("[[notify]]\nkind = 'modbus'\nhost = '127.0.0.1'\nport = {}\ncoil = {}\n",
                     siren.port, ModbusServer::kCoil);
}

/// Raises and ends events. In each, it kills the station, the broker or the mail server at a random
/// moment, and the web server may be failing.
void survive_kills(int kills) {
  WebServer web;
  const ModbusServer siren;
  Harness harness;
  const std::string mail_address = "127.0.0.1:" + std::to_string(free_port());
  auto mailbox = start_mailbox(mail_address, harness.folder / "mail");
  const std::string said = harness.folder.write("said", "");
  const std::vector<std::string> flags = harness.config(
      webhook(web.url("/hook")) + email(mail_address) + coil_of(siren) +
      fmt::format("[[notify]]\nkind = 'command'\n"
                  "command = ['/bin/sh', '-c', 'echo \"$1\" >>{}', 'sh', '{{{{details}}}}']\n",
                  said));
  harness.start(flags);
  const Process screen({TOCSIN_PROGRAM, "watch", "--plain", "--broker", harness.broker.url()},
                       harness.folder / "screen");
  std::mt19937 random(1);
  for (int kill = 0; kill < kills; ++kill) {
    CAPTURE(kill);
    web.failing = random() % 3 == 0;
    const std::string note = fmt::format("event-{};", kill);
    REQUIRE(harness.command({"declare-failure", "--note", note}).status == 0);
    std::this_thread::sleep_for(std::chrono::milliseconds(random() % 30));
    std::string mail;
    if (kill % 4 == 3) {
      harness.broker.kill();
      harness.restart_broker();
    } else if (kill % 4 == 2) {
      mailbox->signal(SIGKILL);
      mailbox->wait(kPatience);
      mail = mailbox->output();
      mailbox = start_mailbox(mail_address, harness.folder / ("mail" + std::to_string(kill)));
    } else {
      harness.station().signal(SIGKILL);
      harness.await_status(false);
      harness.start(flags);
    }
    web.failing = false;
    REQUIRE(gets(web, "/hook", note));
    REQUIRE(eventually([&] { return has(mail + mailbox->output(), note); }));
    REQUIRE(eventually([&] { return has(contents(said), note) && siren.sounding; }));
    REQUIRE(eventually([&] { return has(screen.output(), note); }));
    const std::string since = screen.output().substr(screen.output().find(note));
    REQUIRE_FALSE((has(since, "STANDBY") || has(since, "ALL CLEAR")));
    REQUIRE(harness.command({"all-clear"}).status == 0);
    REQUIRE(eventually([&] { return !siren.sounding; }));
  }
}

}  // namespace

TEST_CASE("a collapse reaches a webhook, a mailbox, a command and a siren, while one path hangs") {
  WebServer web;
  const ModbusServer siren;
  Harness harness;
  const std::string mail_address = "127.0.0.1:" + std::to_string(free_port());
  const auto mailbox = start_mailbox(mail_address, harness.folder / "mail");
  const std::string said = harness.folder / "said";
  harness.start(harness.config(
      webhook(web.url("/hang"), "timeout = 300") + webhook(web.url("/hook")) + email(mail_address) +
      fmt::format("[[notify]]\nkind = 'command'\nlanguage = 'fr'\nplaces = ['otterbridge']\n"
                  "command = ['/bin/sh', '-c', 'echo \"$1\" >>{}', 'sh', '{{{{text}}}}']\n",
                  said) +
      coil_of(siren)));
  harness.send_collapse();

  REQUIRE(gets(web, "/hook", R"("level":"FAILURE")"));
  CHECK_THAT(web.requests_to("/hook").back().body, Catch::StartsWith(R"({"site_id":"demo")"));
  CHECK(eventually([&] { return siren.sounding.load(); }));
  CHECK(eventually([&] { return has(mailbox->output(), "To: duty@example.org"); }));
  CHECK(eventually(
      [&] { return exists(std::filesystem::path(said)) && has(contents(said), "RUPTURE"); }));
  CHECK_THAT(contents(said), ContainsSubstring("Otterbridge"));

  REQUIRE(harness.command({"all-clear"}).status == 0);
  CHECK(gets(web, "/hook", "ALL_CLEAR"));
  CHECK(eventually([&] { return !siren.sounding; }));
  harness.station().signal(SIGTERM);
  CHECK(harness.station().wait(kPatience) == 0);
}

TEST_CASE("names stay text in a URL, a header and JSON, and a secret stays out of the log") {
  WebServer web;
  web.failing = true;
  Harness harness;
  (void)harness.folder.write("token", "s3cr&t");
  harness.start(harness.config(webhook(web.url("/sms?q={{secret}}%20{{headline}}"),
                                       "secret_file = 'token'\nheaders = ['Title: {{details}}']\n"
                                       "template = '{\"say\": \"{{details}}\"}'")));
  REQUIRE(harness.command({"potential-failure", "--note", "a \"wet\" patch & more"}).status == 0);
  REQUIRE(logs(harness.station(), "cannot notify webhook-1: the server answered 503"));
  web.failing = false;
  REQUIRE(gets(web, "/sms", R"(a \u0022wet\u0022 patch & more)"));
  const WebServer::Request request = web.requests_to("/sms").front();
  CHECK_THAT(request.query, Catch::StartsWith("s3cr&t The dam at "));
  CHECK_THAT(request.title, ContainsSubstring("a \"wet\" patch"));
  CHECK_FALSE(has(harness.station().errors(), "s3cr"));
}

TEST_CASE("the next person is called unless someone acknowledges, and the review tells who did") {
  WebServer web;
  Harness harness;
  harness.start(harness.config(webhook(web.url("/duty"), "name = 'duty'") +
                               webhook(web.url("/deputy"), "name = 'deputy'\nafter = 1") +
                               webhook(web.url("/chief"), "name = 'chief'\nafter = 3600")));
  REQUIRE(harness.command({"potential-failure", "--note=<b>seepage", "--by=Gatehouse"}).status ==
          0);
  REQUIRE((gets(web, "/duty", "POTENTIAL_FAILURE") && gets(web, "/deputy", "POTENTIAL_FAILURE")));
  CHECK(harness.command({"acknowledge", "--by=Deputy"}).output ==
        "POTENTIAL FAILURE is acknowledged\n");
  REQUIRE(harness.command({"all-clear"}).status == 0);
  REQUIRE(gets(web, "/deputy", "ALL_CLEAR"));
  harness.station().signal(SIGTERM);
  harness.station().wait(kPatience);
  CHECK(web.requests_to("/chief").empty());

  const std::string page = harness.folder / "event.html";
  REQUIRE(run_tocsin({"review", harness.folder / "state", "-o", page}).status == 0);
  for (const char* part : {"Gatehouse: potential-failure", "&lt;b&gt;seepage", "duty was told",
                           "Deputy: acknowledge", "chief was not called", "ALL CLEAR"})
    CHECK_THAT(contents(page), ContainsSubstring(part));
}

TEST_CASE("a review has only its own event's commands, and no call that was never made") {
  WebServer web;
  Harness harness;
  harness.start(harness.config(webhook(web.url("/chief"), "name = 'chief'\nafter = 3600")));
  REQUIRE(harness.command({"potential-failure", "--by=First"}).status == 0);
  const std::string event =
      harness.await_alert(harness.topics.alert(), [](const Alert&) { return true; }).event_id;
  REQUIRE(harness.command({"all-clear", "--by=First"}).status == 0);
  REQUIRE(harness.command({"potential-failure", "--by=Second"}).status == 0);
  harness.station().signal(SIGTERM);
  harness.station().wait(kPatience);

  const std::string page = harness.folder / "event.html";
  REQUIRE(run_tocsin({"review", harness.folder / "state", "-o", page, "--event", event}).status ==
          0);
  CHECK_THAT(contents(page), ContainsSubstring("chief was not called") &&
                                 ContainsSubstring("First: all-clear") &&
                                 !ContainsSubstring("Second:"));
  REQUIRE(run_tocsin({"review", harness.folder / "state", "-o", page}).status == 0);
  CHECK_THAT(contents(page), ContainsSubstring("Second:") && !ContainsSubstring("First:"));
}

TEST_CASE("the metrics show maintenance, and an acknowledgement until the alarm grows worse") {
  Harness harness;
  const int port = free_port();
  const auto flags = harness.config(fmt::format("metrics_port = {}\n", port));
  const auto shows = [&](const char* text) {
    return eventually([&] { return has(http_get(port, "/metrics"), text); });
  };
  harness.start(flags);
  REQUIRE(harness.command({"maintenance", "--sensor=lake-2", "--minutes=90"}).status == 0);
  CHECK(shows(R"(tocsin_maintenance_end_timestamp_seconds{site="demo",sensor="lake-2"})"));
  CHECK_FALSE(has(http_get(port, "/metrics"), R"(health{site="demo",sensor="lake-2"})"));

  REQUIRE(harness.command({"potential-failure"}).status == 0);
  REQUIRE(harness.command({"acknowledge", "--by=Deputy"}).status == 0);
  CHECK(shows(R"(by="Deputy")"));
  harness.station().signal(SIGTERM);
  harness.station().wait(kPatience);
  harness.start(flags);
  CHECK(shows(R"(by="Deputy")"));

  harness.send("lake-1", "248");
  CHECK(shows("tocsin_failure_probability"));
  REQUIRE(harness.command({"declare-failure"}).status == 0);
  CHECK(shows(R"(tocsin_alarm_acknowledged{site="demo"} 0)"));
  CHECK_FALSE(has(http_get(port, "/metrics"), "tocsin_failure_probability"));
}

TEST_CASE("a station whose metrics_port is taken says so, and keeps watch") {
  const std::string setting = fmt::format("metrics_port = {}\n", free_port());
  Harness first;
  Harness second;
  first.start(first.config(setting));
  second.start(second.config(setting));
  CHECK(logs(second.station(), "metrics_port is taken"));
}

TEST_CASE("a record can be reviewed too") {
  const ScratchFolder folder;
  const std::string page = folder / "drill.html";
  CHECK(run_tocsin({"review", demo_files().record, "-o", page}).status == 2);
  REQUIRE(run_tocsin({"review", demo_files().record, "--valley", demo_files().valley, "-o", page})
              .status == 0);
  CHECK_THAT(contents(page), ContainsSubstring("EXERCISE: FAILURE") && ContainsSubstring("lake-1"));
}

TEST_CASE("a test proves a path, a bad sensor is told of, and Prometheus sees the alarm") {
  WebServer web;
  Harness harness;
  const int port = free_port();
  harness.start(
      harness.config(fmt::format("metrics_port = {}\n", port) +
                     webhook(web.url("/upkeep"), "levels = ['fault']\ntest_every = 3600")));
  CHECK(gets(web, "/upkeep", R"("level":"TEST")"));
  harness.send("lake-1", "no number");
  CHECK(gets(web, "/upkeep", "the sensor lake-1 gives bad readings"));
  REQUIRE(harness.command({"declare-failure"}).status == 0);
  CHECK(eventually(
      [&] { return has(http_get(port, "/metrics"), "tocsin_alarm_level{site=\"demo\"} 2"); }));
  CHECK(web.requests_to("/upkeep").size() == 2);
}

TEST_CASE("every FAILURE reaches every path through kills", "[slow]") {
  const char* asked = std::getenv("TOCSIN_KILLS");  // NOLINT(concurrency-mt-unsafe): never set here
  survive_kills(asked != nullptr ? std::stoi(asked) : 4);
}

}  // namespace tocsin::test

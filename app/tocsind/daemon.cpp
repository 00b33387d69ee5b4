#include "app/tocsind/daemon.hpp"

#include <algorithm>
#include <utility>

#include "app/common/log.hpp"
#include "engine/station/words.hpp"
#include "io/proto/command.hpp"
#include "io/proto/reading.hpp"
#include "io/text/strings.hpp"

namespace tocsin {
namespace {

using namespace std::chrono_literals;

constexpr auto kHeartbeat = 30s;
constexpr auto kStatusAfterChange = 500ms;  // so that a flapping sensor cannot flood the link
constexpr auto kStatusValidFor = 90s;
constexpr int kMaxPacketBytes = 1 << 20;

Time wall_clock() { return floor<Time::duration>(std::chrono::system_clock::now()); }

MqttClient::Options link_options(const StationConfig& config, const Topics& topics,
                                 const Status& offline) {
  return {parse_broker_url(config.broker),
          {topics.telemetry("#"), topics.command()},
          Message{topics.status(), encode_status(offline), true},
          config.ca_file,
          kMaxPacketBytes};
}

}  // namespace

Daemon::Daemon(const PreparedValley& prepared, const StationConfig& config)
    : valley_(prepared.valley),
      topics_(valley_.id),
      broker_(parse_broker_url(config.broker)),
      status_{valley_.id, config.exercise},
      state_(config.state, wall_clock()),
      station_(prepared, {config.exercise, state_.first_sequence()}),
      stop_([this] { inbox_.wake(); }),
      forecaster_(valley_, config.threads, [this] { inbox_.wake(); }),
      client_(link_options(config, topics_, status_), inbox_),
      publisher_(client_, topics_) {
  for (std::size_t sensor = 0; sensor < valley_.sensors.size(); ++sensor) {
    sensor_of_topic_[topics_.telemetry(valley_.sensors[sensor].id)] = sensor;
  }
}

void Daemon::run() {
  log_info(std::string(status_.exercise ? "exercise station" : "station") + " for " + valley_.id +
           ": connecting to " + to_string(broker_) + ", for as long as it takes");
  for (const std::string& warning : state_.warnings()) log_warning(warning);
  resume_failure();
  station_.advance(wall_clock());
  status_.online = true;

  while (!stop_.seen()) {
    note_link();
    collect_forecast();
    carry_out(station_.take_output());
    report_status();
    publisher_.catch_up();
    if (const auto message = inbox_.take(std::chrono::duration<double>(patience_s()))) {
      receive(*message);
    }
    station_.advance(wall_clock());
  }

  carry_out(station_.take_output());
  publisher_.publish_status(encode_status({valley_.id, status_.exercise, false, wall_clock()}));
  if (client_.connection() != 0) client_.flush(1s);
  log_info("stopped");
}

void Daemon::resume_failure() {
  const std::optional<Alert>& failure = state_.standing_failure();
  if (!failure || status_.exercise || failure->site_id != valley_.id) return;
  log_warning("the FAILURE of event " + failure->event_id +
              " still stands; `tocsin command all-clear` ends it");
  station_.resume(*failure, wall_clock());
}

double Daemon::patience_s() const {
  const std::chrono::duration<double> until_status = status_due_ - Steady::now();
  const double patience_s = std::min(until_status.count(), station_.patience_s(wall_clock()));
  return publisher_.behind() ? std::min(patience_s, 0.2) : patience_s;
}

void Daemon::receive_command(const Message& message) {
  try {
    if (message.retained) throw InputError("it is retained");
    const Receipt receipt = station_.obey(decode_command(message.payload), wall_clock());
    const bool answered = status_.last_command && status_.last_command->id == receipt.id;
    if (!answered) status_.last_command = receipt;
    status_due_ = Steady::now();
    if (!receipt.obeyed) throw InputError(receipt.outcome);
    log_info("obeyed an operator: " + receipt.outcome);
  } catch (const InputError& error) {
    log_.warn("command", std::string("ignored: ") + error.what());
  }
}

void Daemon::receive(const Message& message) {
  if (message.topic == topics_.command()) return receive_command(message);
  const auto found = sensor_of_topic_.find(message.topic);
  if (found == sensor_of_topic_.end()) {
    log_.warn("telemetry", "this valley has no sensor for the topic " + in_quotes(message.topic));
    return;
  }
  const std::size_t sensor = found->second;
  try {
    const Reading reading = decode_reading(sensor, message.payload);
    if (message.retained && !reading.time) throw InputError("it is retained and of unknown age");
    station_.receive(reading, wall_clock());
  } catch (const InputError& error) {
    station_.receive_garbage(sensor, error.what(), wall_clock());
  }
}

void Daemon::collect_forecast() {
  auto result = forecaster_.take_result();
  if (!result) return;
  if (result->entry) {
    status_.last_solve_s = result->solve_s;
    status_due_ = Steady::now();
  } else {
    log_error("a live run failed, so the forecast goes on without it: " + result->error);
  }
  station_.receive_forecast(result->request, std::move(result->entry), wall_clock());
}

void Daemon::carry_out(const Output& output) {
  if (output.exercise_restarted)
    log_info("a new replay goes back in time: the exercise starts afresh");
  for (const Alert& alert : output.alerts) send(alert);
  if (output.request) forecaster_.start(*output.request);
  for (const auto& [sensor, cause] : output.refusals) {
    log_.warn("sensor " + valley_.sensors[sensor].id, "ignored a message: " + cause);
  }
}

// A fault of the disk never holds an alert back.
void Daemon::send(const Alert& alert) {
  const auto store = [&](const auto& write) {
    try {
      write();
    } catch (const std::exception& error) {
      log_.warn("state folder", error.what());
    }
  };
  store([&] { state_.reserve(alert.sequence); });
  publisher_.publish(alert);
  store([&] { state_.keep(alert); });
  if (alert.level != AlertLevel::standby) log_info(headline(alert) + ": " + alert.reason);
}

void Daemon::note_link() {
  if (const std::size_t dropped = inbox_.take_dropped(); dropped > 0) {
    log_.warn("telemetry", "messages come faster than they can be read; the oldest were dropped");
  }
  const int connection = client_.connection();
  if (std::exchange(connection_, connection) == connection) return;
  if (connection == 0) {
    log_warning("lost the broker; reconnecting");
    return;
  }
  log_info("connected to " + to_string(broker_) + ", listening on " + topics_.telemetry("#"));
  status_due_ = Steady::now();
}

void Daemon::report_status() {
  const Time now = wall_clock();
  std::vector<SensorStatus> sensors = station_.sensor_status(now);
  if (!std::ranges::equal(sensors, status_.sensors, {}, &SensorStatus::health,
                          &SensorStatus::health)) {
    status_due_ = std::min(status_due_, Steady::now() + kStatusAfterChange);
  }
  if (Steady::now() < status_due_) return;
  status_.sensors = std::move(sensors);
  status_.issued_at = now;
  status_.expires_at = now + kStatusValidFor;
  status_due_ = Steady::now() + kHeartbeat;
  publisher_.publish_status(encode_status(status_));
}

}  // namespace tocsin

#include "app/tocsind/stop_signals.hpp"

#include <csignal>
#include <utility>

namespace tocsin {

StopSignals::StopSignals(std::function<void()> on_stop) {
  std::signal(SIGHUP, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  thread_ = std::thread([this, signals, notify = std::move(on_stop)] {
    int number = 0;
    sigwait(&signals, &number);
    seen_ = true;
    notify();
  });
}

StopSignals::~StopSignals() {
  if (!seen_) pthread_kill(thread_.native_handle(), SIGINT);
  thread_.join();
}

}  // namespace tocsin

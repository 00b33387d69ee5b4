#include "app/tocsind/signals.hpp"

#include <csignal>
#include <utility>

namespace tocsin {

Signals::Signals(std::function<void()> on_signal) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file that may not grow is a full disk, and no reason to die
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, number);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  thread_ = std::thread([this, signals, notify = std::move(on_signal)] {
    while (!stop_) {
      int number = 0;
      sigwait(&signals, &number);
      (number == SIGHUP ? reload_ : stop_) = true;
      notify();
    }
  });
}

Signals::~Signals() {
  if (!stop_) pthread_kill(thread_.native_handle(), SIGINT);
  thread_.join();
}

}  // namespace tocsin

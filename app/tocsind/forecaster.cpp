#include "app/tocsind/forecaster.hpp"

#include <utility>

#include "engine/solver/runtime.hpp"

namespace tocsin {

Forecaster::Forecaster(const Valley& valley, int threads, std::function<void()> on_result)
    : valley_(valley),
      on_result_(std::move(on_result)),
      thread_([this, threads] { work(threads); }) {}

Forecaster::~Forecaster() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    cancelled_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void Forecaster::start(ForecastRequest request) {
  const std::lock_guard lock(mutex_);
  request_ = std::move(request);
  cancelled_ = true;
  changed_.notify_one();
}

std::optional<Forecaster::Result> Forecaster::take_result() {
  const std::lock_guard lock(mutex_);
  return std::exchange(result_, std::nullopt);
}

void Forecaster::work(int threads) {
  const Runtime runtime(threads);
  while (const auto request = next_request()) {
    std::optional<Result> result = solve(*request);
    if (!result) continue;
    {
      const std::lock_guard lock(mutex_);
      result_ = std::move(result);
    }
    on_result_();
  }
}

std::optional<ForecastRequest> Forecaster::next_request() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return stopping_ || request_; });
  if (stopping_) return std::nullopt;
  cancelled_ = false;
  return std::exchange(request_, std::nullopt);
}

std::optional<Forecaster::Result> Forecaster::solve(const ForecastRequest& request) {
  const auto start = std::chrono::steady_clock::now();
  try {
    auto entry = solve_entry(valley_, request.scenario, [&] { return cancelled_.load(); });
    if (!entry) return std::nullopt;
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return Result{request, std::move(entry), "", taken.count()};
  } catch (const std::exception& error) {
    return Result{request, std::nullopt, error.what()};
  }
}

}  // namespace tocsin

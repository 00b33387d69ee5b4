#include "app/tocsind/forecaster.hpp"

#include <utility>

#include "engine/solver/runtime.hpp"

namespace tocsin {

Forecaster::Forecaster(int threads, std::function<void()> on_result)
    : on_result_(std::move(on_result)), thread_([this, threads] { work(threads); }) {}

Forecaster::~Forecaster() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    cancelled_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void Forecaster::start(std::shared_ptr<const PreparedValley> prepared, ForecastRequest request) {
  const std::lock_guard lock(mutex_);
  job_ = {std::move(prepared), std::move(request)};
  cancelled_ = true;
  changed_.notify_one();
}

void Forecaster::cancel() {
  const std::lock_guard lock(mutex_);
  job_.reset();
  result_.reset();
  cancelled_ = true;
}

std::optional<Forecaster::Result> Forecaster::take_result() {
  const std::lock_guard lock(mutex_);
  return std::exchange(result_, std::nullopt);
}

void Forecaster::work(int threads) {
  const Runtime runtime(threads);
  while (const auto job = next_job()) {
    std::optional<Result> result = solve(job->prepared->valley, job->request);
    if (!result) continue;
    {
      const std::lock_guard lock(mutex_);
      if (!cancelled_) result_ = std::move(result);
    }
    on_result_();
  }
}

std::optional<Forecaster::Job> Forecaster::next_job() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return stopping_ || job_; });
  if (stopping_) return std::nullopt;
  cancelled_ = false;
  return std::exchange(job_, std::nullopt);
}

std::optional<Forecaster::Result> Forecaster::solve(const Valley& valley,
                                                    const ForecastRequest& request) {
  const auto start = std::chrono::steady_clock::now();
  try {
    auto entry = solve_entry(valley, request.scenario, [&] { return cancelled_.load(); });
    if (!entry) return std::nullopt;
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return Result{request, std::move(entry), "", taken.count()};
  } catch (const std::exception& error) {
    return Result{request, std::nullopt, error.what()};
  }
}

}  // namespace tocsin

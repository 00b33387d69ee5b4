#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "engine/station/station.hpp"

namespace tocsin {

/// Runs the solver on a thread of its own, which also owns the process's Runtime.
class Forecaster {
 public:
  struct Result {
    ForecastRequest request;
    std::optional<LibraryEntry> entry;  ///< empty if the run failed
    std::string error;
    double solve_s = 0;
  };

  /// `on_result` is called from the solving thread.
  Forecaster(int threads, std::function<void()> on_result);
  /// Cancels any run.
  ~Forecaster();
  Forecaster(const Forecaster&) = delete;
  Forecaster& operator=(const Forecaster&) = delete;

  /// Cancels any run in favour of this one.
  void start(std::shared_ptr<const PreparedValley> prepared, ForecastRequest request);
  /// Cancels any run, and drops any result.
  void cancel();
  std::optional<Result> take_result();

 private:
  struct Job {
    std::shared_ptr<const PreparedValley> prepared;
    ForecastRequest request;
  };

  void work(int threads);
  std::optional<Job> next_job();
  std::optional<Result> solve(const Valley& valley, const ForecastRequest& request);
  std::function<void()> on_result_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Job> job_;
  std::optional<Result> result_;
  bool stopping_ = false;
  std::atomic<bool> cancelled_ = false;
  std::thread thread_;
};

}  // namespace tocsin

#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "interval/rounding.hpp"
#include "model/run.hpp"
#include "subdef/cancellation.hpp"
#include "subdef/options.hpp"

namespace subdef::detail {

/// Raises a Stop when a limit is reached, so that solvers need read neither the clock nor the memory in use.
/// It starts a thread only if there is something to watch.
class Watchdog {
 public:
  explicit Watchdog(const Limits& limits);
  ~Watchdog();

  const model::Stop& stop() const { return stop_; }
  double seconds() const;
  /// Why it stopped the work, or nothing.
  std::string cause() const { return stop_.requested() ? cause_.load() : ""; }

 private:
  bool check();

  Limits limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  model::Stop stop_;
  std::atomic<const char*> cause_ = "";
  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  std::thread thread_;
};

/// Runs work that has no partial answer, and throws Interrupted if it reaches a limit.
template <class Work>
auto within(const Limits& limits, Work work) {
  const interval::RoundNearest rounding;
  const Watchdog watchdog(limits);
  try {
    return work(watchdog.stop());
  } catch (const model::Interrupted&) {
    throw Interrupted(watchdog.cause());
  }
}

}  // namespace subdef::detail

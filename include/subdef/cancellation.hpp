#pragma once

#include <atomic>
#include <stdexcept>

namespace subdef {

/// Lets another thread, or a signal handler, stop the work that was given this in its options.
class Cancellation {
 public:
  void request() noexcept { requested_.store(true); }
  bool requested() const noexcept { return requested_.load(); }

 private:
  std::atomic<bool> requested_ = false;
};

/// Loading was cancelled or reached a limit. A stopped question throws nothing: it reports what is known.
class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace subdef

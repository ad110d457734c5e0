#pragma once

#include <cstdint>

namespace subdef::model {

/// Counts steps of work, and now and then gets a chance to end that work by throwing.
class Meter {
 public:
  void count(std::uint64_t steps = 1) {
    if ((steps_ += steps) < next_check_) return;
    next_check_ = steps_ + kStepsBetweenChecks;
    check();
  }
  std::uint64_t steps() const { return steps_; }

 protected:
  ~Meter() = default;
  virtual void check() = 0;

 private:
  static constexpr std::uint64_t kStepsBetweenChecks = 4096;

  std::uint64_t steps_ = 0, next_check_ = 0;
};

}  // namespace subdef::model

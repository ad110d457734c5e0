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
  static constexpr std::uint64_t kStepsBetweenChecks = 4096;

  explicit Meter(std::uint64_t first_check = 0) : next_check_(first_check) {}
  ~Meter() = default;
  virtual void check() = 0;

 private:
  std::uint64_t steps_ = 0, next_check_;
};

}  // namespace subdef::model

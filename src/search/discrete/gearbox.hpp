#pragma once
// Where solutions are dense, a listing must visit them all anyway, and learned clauses only slow it down. So a listing
// works in stints, each with learning or without, and keeps to the way that lately gave more solutions for its work.

#include <algorithm>
#include <cstdint>
#include <utility>

namespace subdef::search {

class Gearbox {
 public:
  /// Whether to go on without learning, after so much work and so many conflicts in all.
  bool dives(std::uint64_t work, std::uint64_t conflicts) {
    if (work - start_ >= stint_) end_stint(work, conflicts - std::exchange(conflicts_, conflicts));
    return dives_;
  }
  void count_solution() { ++solutions_; }
  /// A dive has met a hard spot, so the rest of its stint learns, and counts against it.
  void stall() { dives_ = false, stalled_ = true; }

 private:
  static constexpr std::uint64_t kFirstStint = 2'000, kLongestStint = 4'000'000;
  static constexpr std::uint64_t kDenseConflicts = 30;  ///< for each solution

  void end_stint(std::uint64_t work, std::uint64_t conflicts) {
    const double yield = static_cast<double>(solutions_) / static_cast<double>(work - start_);
    double& known = dives_ || stalled_ ? diving_yield_ : learning_yield_;
    known = stalled_ ? 0 : (known + yield) / 2;
    dives_ = diving_yield_ > learning_yield_;
    // The other way is tried again ever more rarely, and diving only where solutions are dense.
    if (++stints_ >= next_trial_ && (dives_ || conflicts < kDenseConflicts * solutions_)) {
      dives_ = !dives_;
      (dives_ ? diving_yield_ : learning_yield_) = yield;
      next_trial_ = stints_ + 1 + stints_ / 2;
    }
    stint_ = std::min(stint_ + stint_ / 2, kLongestStint);
    start_ = work;
    solutions_ = 0;
    stalled_ = false;
  }

  double learning_yield_ = 0, diving_yield_ = 0;
  std::uint64_t start_ = 0, conflicts_ = 0, stint_ = kFirstStint, solutions_ = 0, stints_ = 0, next_trial_ = 1;
  bool dives_ = false, stalled_ = false;
};

}  // namespace subdef::search

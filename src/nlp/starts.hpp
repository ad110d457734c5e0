#pragma once
// Where local searches begin.

#include "nlp/local_solver.hpp"

namespace subdef::nlp {

/// The middle of each range, or a moderate value near zero where a range is vast.
Point middle_of(std::span<const Interval> ranges);

/// Random points around the middle, for multistart. They avoid the stationary points of symmetric models.
class RandomStarts {
 public:
  explicit RandomStarts(std::uint64_t seed) : state_(seed) {}

  Point next(std::span<const Interval> ranges);
  /// At least 0 and below 1.
  double uniform();

 private:
  std::uint64_t state_;
};

}  // namespace subdef::nlp

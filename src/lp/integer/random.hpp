#pragma once

#include <cstdint>

namespace subdef::lp {

/// A linear congruential generator, which gives the same numbers on every machine.
class Random {
 public:
  /// In [0, 1).
  double share() {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<double>(state_ >> 40) * 0x1p-24;
  }
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(share() * static_cast<double>(count)); }

 private:
  std::uint64_t state_ = 1;
};

}  // namespace subdef::lp

#pragma once

#include <bit>
#include <cstdint>
#include <limits>

#include "interval/pair.hpp"

namespace subdef::interval {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kMaxDouble = std::numeric_limits<double>::max();

/// Sets a rounding mode for a scope, with subnormals kept and traps masked, then restores what the caller had.
/// Interval operations and the functions below stay on their side of a guard. Plain arithmetic on doubles may not:
/// pass it through `pinned` if its mode matters.
class RoundingGuard {
 public:
  RoundingGuard(const RoundingGuard&) = delete;
  RoundingGuard& operator=(const RoundingGuard&) = delete;

 protected:
  explicit RoundingGuard(bool upward);
  ~RoundingGuard();

 private:
  std::uint64_t saved_control_ = 0;
  int saved_mode_;
};

/// Interval arithmetic needs one of these alive in its thread.
struct [[nodiscard]] RoundUp : RoundingGuard {
  RoundUp() : RoundingGuard(true) {}
};

/// For callbacks, libraries and text conversion.
struct [[nodiscard]] RoundNearest : RoundingGuard {
  RoundNearest() : RoundingGuard(false) {}
};

bool is_rounding_up();

// Directed operations on doubles, under RoundUp.
inline double add_up(double a, double b) { return pinned(pinned(a) + b); }
inline double sub_up(double a, double b) { return add_up(a, -b); }
inline double mul_up(double a, double b) { return pinned(pinned(a) * b); }
inline double div_up(double a, double b) { return pinned(pinned(a) / b); }
inline double add_down(double a, double b) { return -add_up(-a, -b); }
inline double sub_down(double a, double b) { return -add_up(-a, b); }
inline double mul_down(double a, double b) { return -mul_up(-a, b); }
inline double div_down(double a, double b) { return -div_up(-a, b); }

/// The neighbouring doubles, in any rounding mode.
inline double next_up(double x) {
  if (!(x < kInfinity)) return x;
  if (x == 0) return std::numeric_limits<double>::denorm_min();
  return std::bit_cast<double>(std::bit_cast<std::int64_t>(x) + (x > 0 ? 1 : -1));
}
inline double next_down(double x) { return -next_up(-x); }

}  // namespace subdef::interval

// The kernel knows only integers, so a real variable is the number of its cell on the line. An even number is a double
// whose last bit is 0, and an odd one the open gap between two of those. Every real lies in exactly one cell, so the
// negation of `x <= c` is exactly `x > c`, and clauses over real bounds are learned like any others.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

#include "interval/interval.hpp"
#include "kernel/store.hpp"

namespace subdef::relaxation {

inline constexpr std::int64_t kLastCell = std::bit_cast<std::int64_t>(interval::kMaxDouble);

/// An infinity lies in the last cell on its side.
inline std::int64_t cell_of(double x) {
  const std::int64_t size = std::min(std::bit_cast<std::int64_t>(std::fabs(x)), kLastCell);
  return x < 0 ? -size : size;
}

/// No real of this cell, or of a later one, is below this.
inline double start_of(std::int64_t cell) {
  if (cell > kLastCell) return interval::kInfinity;
  cell = std::max(cell, -kLastCell) & ~std::int64_t{1};
  return cell < 0 ? -std::bit_cast<double>(-cell) : std::bit_cast<double>(cell);
}

/// A kernel variable read as a number: an integer, or a real by its cells.
struct Operand {
  kernel::View view;
  bool is_real = false;

  Operand operator-() const { return {-view, is_real}; }

  /// The lower end that a lower bound of the view stands for.
  double end_at(std::int64_t bound) const {
    if (is_real) return start_of(bound);
    return bound == kernel::kMinInt ? -interval::kInfinity : interval::Interval::of_integer(bound).lower();
  }

  /// The lower bound of the view that follows from a lower end. kMaxInt means that 64 bits may not reach it.
  std::int64_t bound_at(double end) const {
    if (is_real) return cell_of(end);
    if (std::fabs(end) >= 0x1p63) return end < 0 ? kernel::kMinInt : kernel::kMaxInt;
    return static_cast<std::int64_t>(std::ceil(end));
  }

  interval::Interval range(const kernel::Store& store) const {
    return {end_at(store.lower(view)), -end_at(store.lower(-view))};
  }
  interval::Interval root_range(const kernel::Store& store) const {
    return {end_at(store.root_lower(view)), -end_at(store.root_lower(-view))};
  }

  /// Appends its present bounds, unless they hold at the root.
  void add_bounds(const kernel::Store& store, kernel::Facts& facts) const {
    for (const kernel::View side : {view, -view}) {
      if (store.lower(side) > store.root_lower(side)) facts.push_back(at_least(side, store.lower(side)));
    }
  }
};

}  // namespace subdef::relaxation

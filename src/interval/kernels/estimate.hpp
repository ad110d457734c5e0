#pragma once
// The kernels compute a function at one double to a few bits beyond double precision, with a bound on the error.
// Their analyses assume only that an operation errs by less than u = 2^-52 of its result, which holds in every rounding
// mode, so none is ever switched. Tang, "Table-lookup algorithms for elementary functions and their error analysis".

#include <bit>
#include <cmath>
#include <cstdint>

#include "interval/interval.hpp"
#include "interval/kernels/tables.hpp"

namespace subdef::interval::kernels {

/// A real within `error` of `high + low`.
struct Estimate {
  double high, low, error;

  Interval enclosure() const {
    return Interval::from_lanes(Pair(-high, high) + (Pair(-low, low) + Pair(error, error)));
  }
};

/// a + b within 2^-103 of its size, if |a| >= |b| or the sum is exact.
/// Boldo, Graillat and Muller, "On the robustness of the 2Sum and Fast2Sum algorithms".
inline Split fast_sum(double a, double b) {
  const double sum = a + b;
  return {sum, b - (sum - a)};
}

/// Exact, with a head of 26 bits, so that a product of two heads is exact too.
inline Split split(double x) {
  const auto head = std::bit_cast<double>(std::bit_cast<std::uint64_t>(x) >> 27 << 27);
  return {head, x - head};
}

/// The factor's head has 26 bits. The inexact products are 2^-24 of the whole and err by less than 8u together.
inline Estimate times(Estimate x, Split factor) {
  const Split sum = fast_sum(x.high, x.low), parts = split(sum.head);
  const double whole = factor.head + factor.tail, high = parts.head * factor.head;
  return {high, parts.head * factor.tail + (parts.tail + sum.tail) * whole,
          1.01 * x.error * std::fabs(whole) + 0x1p-70 * std::fabs(high)};
}

/// Ties and near ties may go either way.
inline std::int64_t nearest_integer(double x) { return static_cast<std::int64_t>(x + std::copysign(0.5, x)); }

/// Below this, x and x +/- x^3 are less than one double apart.
inline constexpr double kTiny = 0x1p-27;

/// For a tiny x, encloses x - c x^3 and x + c x^3 with 0 < c < 1.
inline Interval just_inside(double x) { return {x > 0 ? next_down(x) : x, x < 0 ? next_up(x) : x}; }
inline Interval just_outside(double x) { return {x < 0 ? next_down(x) : x, x > 0 ? next_up(x) : x}; }

/// The image under an increasing function, which `at` encloses at each bound.
template <class At>
Interval increasing(Interval x, At at) {
  if (x.is_empty()) return x;
  return Interval::from_lanes({at(x.lower()).lanes().first(), at(x.upper()).upper()});
}

}  // namespace subdef::interval::kernels

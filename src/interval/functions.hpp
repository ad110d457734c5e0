#pragma once
// Each function encloses its values over the part of the argument where it is defined, and gives the empty set where
// there is no such part. All need a RoundUp guard, and none calls the system's mathematical library for a bound.
//
// How far a bound may lie outside the tightest one, in units in the last place:
//   0                       abs, sign, floor, ceil, trunc, min, max, sqr, sqrt
//   2                       exp, ln, log2, log10, sin, cos, sinh, cosh, root
//   8                       tan, cot, asin, acos, atan, atan2, tanh, asinh, acosh, atanh
//   2 + min(|y|/1000, 100)  pow(x, y), and power(x, y) for |y| > 8
//   2 |n|                   power(x, n) for |n| <= 8
// Results such as exp(0), ln(1), log10(1000), sqrt(4), root(27, 3), sin(0) and acos(1) are exact.

#include <cmath>
#include <cstdint>

#include "interval/interval.hpp"

namespace subdef::interval {

inline Interval pi() { return Interval::from_lanes({-0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1}); }
inline Interval half_pi() { return Interval::from_lanes({-0x1.921fb54442d18p+0, 0x1.921fb54442d19p+0}); }
inline Interval ln2() { return Interval::from_lanes({-0x1.62e42fefa39efp-1, 0x1.62e42fefa39f0p-1}); }
inline Interval ln10() { return Interval::from_lanes({-0x1.26bb1bbb55515p+1, 0x1.26bb1bbb55516p+1}); }

inline Interval abs(Interval x) { return Interval::from_lanes({-x.mig(), x.mag()}); }

inline Interval sqr(Interval x) {
  const double least = x.mig(), greatest = x.mag();
  return Interval::from_lanes(Pair(-least, greatest) * Pair(least, greatest));
}

inline Interval sqrt(Interval x) {
  if (!(x.upper() >= 0)) return Interval::empty();
  const double low = x.lower() > 0 ? x.lower() : 0;
  const double above = pinned(std::sqrt(pinned(low)));
  const std::int64_t inexact = mul_up(above, above) != low;
  const auto below = std::bit_cast<double>(std::bit_cast<std::int64_t>(above) - inexact);
  return Interval::from_lanes({-below, pinned(std::sqrt(pinned(x.upper())))});
}

Interval sign(Interval x);
Interval floor(Interval x);
Interval ceil(Interval x);
Interval trunc(Interval x);
/// The hull of the integers in `x`.
Interval integers_in(Interval x);
Interval min(Interval x, Interval y);
Interval max(Interval x, Interval y);
/// Of integers: division that truncates, and its remainder, which has the dividend's sign.
Interval quotient(Interval x, Interval y);
Interval remainder(Interval x, Interval y);

/// Any base; x^0 is 1.
Interval power(Interval x, std::int64_t n);
/// The real `n`th root, n >= 1: not negative if `n` is even.
Interval root(Interval x, std::int64_t n);
/// Defined for x > 0, and for x = 0 with y > 0.
Interval pow(Interval x, Interval y);
/// Of integers; for y < 0 it is `1 div x^-y`.
Interval int_pow(Interval x, Interval y);

Interval exp(Interval x);
Interval ln(Interval x);
Interval log2(Interval x);
Interval log10(Interval x);

Interval sin(Interval x);
Interval cos(Interval x);
/// Bounded exactly when `x` holds no pole, as is `cot` unless it overflows.
Interval tan(Interval x);
Interval cot(Interval x);
Interval asin(Interval x);
Interval acos(Interval x);
Interval atan(Interval x);
/// In (-pi, pi]; undefined at the origin.
Interval atan2(Interval y, Interval x);

Interval sinh(Interval x);
Interval cosh(Interval x);
Interval tanh(Interval x);
Interval asinh(Interval x);
Interval acosh(Interval x);
Interval atanh(Interval x);

}  // namespace subdef::interval

#pragma once
// MPFR as the judge, and arguments that are hard for interval code.

#include <gtest/gtest.h>
#include <mpfr.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>

#include "interval/kernels/long_float.hpp"
#include "interval/reverse.hpp"

namespace subdef::interval {

using kernels::LongFloat;
using UnaryOracle = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
using BinaryOracle = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

/// SUBDEF_TEST_SCALE multiplies the number of random cases.
inline int cases(int usual) {
  const char* const scale = std::getenv("SUBDEF_TEST_SCALE");
  return scale == nullptr ? usual : usual * std::atoi(scale);
}

inline std::string hex(double x) {
  char text[40];
  std::snprintf(text, sizeof text, "%a", x);
  return text;
}

inline void PrintTo(const Interval& x, std::ostream* out) {
  *out << "[" << hex(x.lower()) << ", " << hex(x.upper()) << "]";
}

/// The tightest doubles around f(x, y); empty at a pole or outside the domain.
template <class F>
Interval tightest(F f, double x, double y) {
  const RoundNearest nearest;
  LongFloat a(53), b(53), result(53);
  mpfr_set_d(a, x, MPFR_RNDN);
  mpfr_set_d(b, y, MPFR_RNDN);
  mpfr_clear_flags();
  f(result, a, b, MPFR_RNDD);
  if (mpfr_nanflag_p() || mpfr_divby0_p()) return Interval::empty();
  const double lower = mpfr_get_d(result, MPFR_RNDD);
  f(result, a, b, MPFR_RNDU);
  return {lower, mpfr_get_d(result, MPFR_RNDU)};
}

inline Interval tightest(UnaryOracle f, double x) {
  return tightest([f](mpfr_ptr out, mpfr_srcptr a, mpfr_srcptr, mpfr_rnd_t mode) { f(out, a, mode); }, x, 0);
}

/// By how many doubles `outer` exceeds `inner` on its worse side.
inline double excess(Interval outer, Interval inner) {
  const auto rank = [](double x) { return std::bit_cast<std::int64_t>(std::fabs(x)) * __int128{x < 0 ? -1 : 1}; };
  return static_cast<double>(
      std::max(rank(inner.lower()) - rank(outer.lower()), rank(outer.upper()) - rank(inner.upper())));
}

class Samples {
 public:
  std::int64_t integer(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(random_() % (most - least + 1));
  }

  /// A finite double: ordinary, huge, tiny, or next to a place where an algorithm changes or cancels.
  double number() {
    constexpr double kEdges[] = {0,
                                 1,
                                 2,
                                 0.5,
                                 10,
                                 1000,
                                 0x1p-1074,
                                 0x1p-1022,
                                 kMaxDouble,
                                 0x1p-27,
                                 0x1p-54,
                                 0x1p-8,
                                 0.0625,
                                 20,
                                 25,
                                 0x1p30,
                                 0x1p60,
                                 50000,
                                 709.782712893384,
                                 710.475860073944,
                                 745.133219101941,
                                 0x1.6ac5b262ca1ffp+849};
    const double sign = random_() % 2 ? 1 : -1, fraction = 1 + std::ldexp(static_cast<double>(random_() >> 12), -52);
    switch (random_() % 8) {
      case 0:
        return sign * nudged(kEdges[random_() % std::size(kEdges)]);
      case 1:
        return sign * std::ldexp(fraction, static_cast<int>(integer(-1074, 1023)));
      case 2:
        return sign * nudged(static_cast<double>(integer(1, std::int64_t{1} << integer(1, 22))) * half_pi().lower());
      case 3:
        return sign + std::ldexp(fraction - 1.5, static_cast<int>(integer(-52, 0)));
      case 4:
        return sign * std::ldexp(fraction, static_cast<int>(integer(-35, 35)));
      default:
        return sign * std::ldexp(fraction, static_cast<int>(integer(-9, 5)));
    }
  }

  /// An interval that holds x: a point, narrow, wide or unbounded, often with an end at x or at a signed zero.
  Interval around(double x) { return {-reach(-x), reach(x)}; }

 private:
  double nudged(double x) {
    for (std::int64_t steps = integer(-2, 2); steps != 0; steps += steps < 0 ? 1 : -1)
      x = steps < 0 ? next_down(x) : next_up(x);
    return std::min(x, kMaxDouble);
  }

  double reach(double x) {
    switch (random_() % 8) {
      case 0:
        return kInfinity;
      case 1:
        return std::max(x, random_() % 2 ? 0.0 : -0.0);
      case 2:
        return std::max(x, number());
      case 3:
      case 4:
        return x + std::fabs(number());
      default:
        return x;
    }
  }

  std::mt19937_64 random_{1788};
};

}  // namespace subdef::interval

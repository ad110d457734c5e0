#pragma once

#include "interval/kernels/estimate.hpp"

namespace subdef::interval::kernels {

/// Beyond this, exp overflows or falls below the least double.
inline constexpr double kExpLimit = 750;

/// 2^n, for n from -1022 to 1023.
inline double two_to(std::int64_t n) { return std::bit_cast<double>(static_cast<std::uint64_t>(n + 1023) << 52); }

/// The real `fraction * 2^exponent`.
struct Scaled {
  Estimate fraction;
  std::int64_t exponent;

  Interval enclosure() const {
    const double first = two_to(exponent / 2), second = two_to(exponent - exponent / 2);
    return Interval::from_lanes(fraction.enclosure().lanes() * Pair(first, first) * Pair(second, second));
  }
};

/// For |x| <= kExpLimit with |x.low| < 2^-12.
/// x = k ln(2)/64 + r with |r| < 2^-7.5. Forming r, the series and the two last operations each err by less than
/// 2^-59.4 of the table's entry, and so does its dropped tail; the series' remainder is 2^-65. That is below 2^-57.
inline Scaled exp_of(Estimate x) {
  constexpr Split kStep{0x1.62e42ffp-7, -0x1.718432a1b0e26p-41};  // ln(2) / 64; the head has 32 bits
  const std::int64_t k = nearest_integer((x.high + x.low) * 0x1.71547652b82fep+6);
  const auto steps = static_cast<double>(k);
  const double r = (x.high - steps * kStep.head) + (x.low - steps * kStep.tail), r2 = r * r;
  const double series =
      r + r2 * ((0.5 + r * 0x1.5555555555555p-3) +
                r2 * ((0x1.5555555555555p-5 + r * 0x1.1111111111111p-7) + r2 * 0x1.6c16c16c16c17p-10));
  const Split entry = kPowersOfTwo[k & 63];
  return {{entry.head, entry.tail + entry.head * series, entry.head * (0x1p-56 + 1.25 * x.error)}, k >> 6};
}

/// ln(1 + r) - r within 1.7u r^2, for |r| < 0.006.
inline double log_series(double r) {
  const double r2 = r * r;
  const double high_terms = (-0x1.5555555555555p-3 + r * 0x1.2492492492492p-3) - r2 * 0.125;
  return r2 * (-0.5 + (r * 0x1.5555555555555p-2 + r2 * ((-0.25 + r * 0x1.999999999999ap-3) + r2 * high_terms)));
}

/// For a finite x > 0; exact at 1.
/// x = 2^e m, and r = m * inverse - 1 is exact because it is a multiple of 2^-60 below 2^-7. The heads add exactly too,
/// and cancel to 0 on both sides of 1. What is left is the series' error and one rounding of it.
inline Estimate ln_of(double x) {
  const bool subnormal = x < 0x1p-1022;
  const auto bits = std::bit_cast<std::uint64_t>(subnormal ? x * 0x1p54 : x);
  const auto e = static_cast<double>(static_cast<std::int64_t>(bits >> 52) - (subnormal ? 1023 + 54 : 1023));
  const std::uint64_t fraction = bits << 12 >> 12;
  const LogarithmRow& row = kLogarithms[((fraction >> 44) + 1) >> 1];
  const Split ln2 = kLogarithms[128].logarithm, m = split(std::bit_cast<double>(fraction | std::uint64_t{1023} << 52));
  const double r = (m.head * row.inverse - 1) + m.tail * row.inverse;
  const Split sum = fast_sum(e * ln2.head + row.logarithm.head, r);
  return {sum.head, (sum.tail + (e * ln2.tail + row.logarithm.tail)) + log_series(r),
          0x1p-50 * r * r + 0x1p-80 * std::fabs(sum.head)};
}

/// x^y for a finite x > 0 and a finite y with a head of 26 bits.
inline Interval pow_of(double x, Split y) {
  if (x == 1) return Interval(1);
  const Estimate logarithm = ln_of(x);
  const double rough = (logarithm.high + logarithm.low) * (y.head + y.tail);
  if (rough > kExpLimit) return Interval::at_least(kMaxDouble);
  if (rough < -kExpLimit) return {0, next_up(0)};
  return exp_of(times(logarithm, y)).enclosure();
}

}  // namespace subdef::interval::kernels

// Exponentials, logarithms, hyperbolic functions, and their reverses.

#include <algorithm>

#include "interval/kernels/exp_log.hpp"
#include "interval/reverse.hpp"

namespace subdef::interval {
namespace {

using namespace kernels;

Interval exp_at(double x) {
  if (x > kExpLimit) return Interval::at_least(kMaxDouble);
  if (x < -kExpLimit) return {0, next_up(0)};
  if (std::fabs(x) < 0x1p-54) return {x < 0 ? next_down(1) : 1, x > 0 ? next_up(1) : 1};
  return exp_of({x, 0, 0}).enclosure();
}

template <class At>
Interval logarithm(Interval x, At at) {
  if (!(x.upper() > 0)) return Interval::empty();
  return Interval::from_lanes({x.lower() > 0 ? at(x.lower()).lanes().first() : kInfinity,
                               x.upper() < kInfinity ? at(x.upper()).upper() : kInfinity});
}

Interval log2_at(double x) {
  int exponent = 0;
  if (std::frexp(x, &exponent) == 0.5) return Interval(exponent - 1);
  return times(ln_of(x), {0x1.7154768p+0, -0x1.6a3e80f444178p-27}).enclosure();
}

Interval log10_at(double x) {
  const Interval result = times(ln_of(x), {0x1.bcb7b18p-2, -0x1.6c8d78e6acaa4p-29}).enclosure();
  const double whole = std::floor(result.upper());
  if (whole < result.lower() || whole < 0 || whole > 22) return result;
  return power(Interval(10), static_cast<std::int64_t>(whole)) == Interval(x) ? Interval(whole) : result;
}

/// ln(1 + x) for a finite x >= 0.
Interval ln1p_at(double x) {
  if (x < 0x1p-8) return Estimate{x, log_series(x), 0x1p-50 * x * x}.enclosure();
  const Split sum = x < 1 ? fast_sum(1, x) : fast_sum(x, 1);
  const Estimate rough = ln_of(sum.head);
  return Estimate{rough.high, rough.low + sum.tail / sum.head, rough.error + 0x1p-62 * rough.high}.enclosure();
}

Interval ln1p(Interval x) { return increasing(x, ln1p_at); }

/// (exp(x) + sign * exp(-x)) / 2 for x >= 0, and x >= 1/2 if the sign is negative, so that little cancels.
Interval half_sum_of_exponentials(double x, double sign) {
  if (x > kExpLimit) return Interval::at_least(kMaxDouble);
  const auto [large, exponent] = exp_of({x, 0, 0});
  if (x > 25) return Scaled{{large.high, large.low, large.error + 0x1p-70}, exponent - 1}.enclosure();
  const Scaled small = exp_of({-x, 0, 0});
  const double scale = two_to(small.exponent - exponent);
  const Split sum = fast_sum(large.high, sign * scale * small.fraction.high);
  const double low = sum.tail + large.low + sign * scale * small.fraction.low;
  return Scaled{{sum.head, low, 1.25 * (large.error + scale * small.fraction.error)}, exponent - 1}.enclosure();
}

Interval sinh_at(double x) {
  if (x < 0) return -sinh_at(-x);
  if (x < kTiny) return just_outside(x);
  if (x >= 0.5) return half_sum_of_exponentials(x, -1);
  // Taylor's series: x + x^3/3! (1 + x^2/(4 * 5) (1 + ...)). Its remainder is below 2^-60 of the second term.
  const double x2 = x * x;
  double series = 0;
  for (const double factorial :
       {355687428096000.0, 1307674368000.0, 6227020800.0, 39916800.0, 362880.0, 5040.0, 120.0, 6.0}) {
    series = series * x2 + 1 / factorial;
  }
  const double rest = x * x2 * series;
  return Estimate{x, rest, 6 * 0x1p-52 * rest}.enclosure();
}

Interval cosh_at(double x) {
  return x < kTiny ? Interval(1, x == 0 ? 1 : next_up(1))
                   : intersect(half_sum_of_exponentials(x, 1), Interval::at_least(1));
}

Interval tanh_at(double x) {
  if (x < 0) return -tanh_at(-x);
  if (x < kTiny) return just_inside(x);
  if (x > 20) return {next_down(1), 1};
  return x > 1 ? 1 - 2 / (exp_at(2 * x) + 1) : sinh_at(x) / cosh_at(x);
}

/// asinh(x) and acosh(x) are ln(2x) +/- 1/(4x^2) and a little.
Interval far_inverse_at(double x) {
  if (x == kInfinity) return Interval::at_least(kMaxDouble);
  const Estimate rough = ln_of(x);
  return Estimate{rough.high, rough.low, rough.error + 0x1p-60}.enclosure() + ln2();
}

Interval asinh_at(double x) {
  if (x < 0) return -asinh_at(-x);
  if (x < kTiny) return just_inside(x);
  if (x > 0x1p30) return far_inverse_at(x);
  const Interval square = sqr(Interval(x));
  return ln1p(x + square / (1 + sqrt(1 + square)));
}

Interval acosh_at(double x) {
  if (x > 0x1p30) return far_inverse_at(x);
  const Interval excess = Interval(x) - 1;
  return ln1p(excess + sqrt(2 * excess + sqr(excess)));
}

Interval atanh_at(double x) {
  if (x < 0) return -atanh_at(-x);
  if (x < kTiny) return just_outside(x);
  if (x == 1) return Interval::at_least(kMaxDouble);
  return 0.5 * ln1p(2 * x / (1 - Interval(x)));
}

}  // namespace

Interval exp(Interval x) { return increasing(x, exp_at); }
Interval ln(Interval x) {
  return logarithm(x, [](double at) { return ln_of(at).enclosure(); });
}
Interval log2(Interval x) { return logarithm(x, log2_at); }
Interval log10(Interval x) { return logarithm(x, log10_at); }

Interval sinh(Interval x) { return increasing(x, sinh_at); }
Interval cosh(Interval x) { return increasing(abs(x), cosh_at); }
Interval tanh(Interval x) { return increasing(x, tanh_at); }
Interval asinh(Interval x) { return increasing(x, asinh_at); }
Interval acosh(Interval x) { return increasing(intersect(x, Interval::at_least(1)), acosh_at); }
Interval atanh(Interval x) {
  return x.lower() < 1 && x.upper() > -1 ? increasing(intersect(x, {-1, 1}), atanh_at) : Interval::empty();
}

Interval exp_reverse(Interval result, Interval x) { return intersect(x, ln(result)); }
Interval ln_reverse(Interval result, Interval x) {
  return x.upper() > 0 ? intersect(x, exp(result)) : Interval::empty();
}
Interval log2_reverse(Interval result, Interval x) {
  return x.upper() > 0 ? intersect(x, pow(Interval(2), result)) : Interval::empty();
}
Interval log10_reverse(Interval result, Interval x) {
  return x.upper() > 0 ? intersect(x, pow(Interval(10), result)) : Interval::empty();
}

Interval sinh_reverse(Interval result, Interval x) { return intersect(x, asinh(result)); }
Pieces cosh_reverse_pieces(Interval result, Interval x) { return abs_reverse_pieces(acosh(result), x); }
Interval cosh_reverse(Interval result, Interval x) { return cosh_reverse_pieces(result, x).hull(); }
Interval tanh_reverse(Interval result, Interval x) { return intersect(x, atanh(result)); }
Interval asinh_reverse(Interval result, Interval x) { return intersect(x, sinh(result)); }
Interval acosh_reverse(Interval result, Interval x) {
  return intersect(x, cosh(intersect(result, Interval::nonnegative())));
}
Interval atanh_reverse(Interval result, Interval x) {
  return x.lower() < 1 && x.upper() > -1 ? intersect(x, tanh(result)) : Interval::empty();
}

}  // namespace subdef::interval

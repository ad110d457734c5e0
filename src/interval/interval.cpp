#include "interval/interval.hpp"

#include <algorithm>

namespace subdef::interval {

Pair Interval::irregular(double lower, double upper) {
  if (std::isnan(lower)) lower = -kInfinity;
  if (std::isnan(upper)) upper = kInfinity;
  return upper - lower >= 0 ? Pair(-lower, upper) : Pair(kNan, kNan);
}

Interval Interval::of_integer(std::int64_t n) {
  const auto near = static_cast<double>(n);
  if (near >= 0x1p63 || static_cast<std::int64_t>(near) > n) return {next_down(near), near};
  return {near, static_cast<std::int64_t>(near) < n ? next_up(near) : near};
}

double Interval::far_mid() const {
  if (lower() == -kInfinity) return upper() == kInfinity ? 0 : -kMaxDouble;
  if (upper() == kInfinity) return kMaxDouble;
  return std::clamp(0.5 * lower() + 0.5 * upper(), lower(), upper());
}

Interval detail::multiply_zero_by_infinity(Interval x, Interval y) {
  if (x.is_empty() || y.is_empty()) return Interval::empty();
  double negated_lower = -kInfinity, upper = -kInfinity;
  for (const double a : {x.lower(), x.upper()}) {
    for (const double b : {y.lower(), y.upper()}) {
      const bool zero = a == 0 || b == 0;
      negated_lower = std::max(negated_lower, zero ? 0 : mul_up(-a, b));
      upper = std::max(upper, zero ? 0 : mul_up(a, b));
    }
  }
  return Interval::from_lanes({negated_lower, upper});
}

Interval detail::divide_across_zero(Interval x, Interval y) {
  if (x.is_empty() || y.is_empty() || y.is_point()) return Interval::empty();
  if (x == Interval()) return x;
  if (y.upper() == 0) {
    x = -x;
    y = -y;
  }
  if (y.lower() < 0) return Interval::entire();
  if (x.lower() >= 0) return Interval::at_least(div_down(x.lower(), y.upper()));
  if (x.upper() <= 0) return Interval::at_most(div_up(x.upper(), y.upper()));
  return Interval::entire();
}

}  // namespace subdef::interval

#include <algorithm>

#include "interval/kernels/exp_log.hpp"
#include "interval/reverse.hpp"

namespace subdef::interval {
namespace {

/// Up to this exponent, repeated multiplication is accurate enough alone.
constexpr std::uint64_t kShortProduct = 8;

std::uint64_t magnitude(std::int64_t n) { return n < 0 ? -static_cast<std::uint64_t>(n) : n; }

/// Raises each bound's absolute value to the power n >= 1 and keeps its sign.
Interval multiply_out(Interval x, std::uint64_t n) {
  const Pair base = x.lanes(), signs = base.if_nonnegative({1, 1}, {-1, -1}), size = base * signs;
  Pair result = base;
  for (std::uint64_t bit = std::bit_floor(n) >> 1; bit != 0; bit >>= 1) {
    result = result * (result * signs);
    if (n & bit) result = result * size;
  }
  return Interval::from_lanes(result);
}

/// x^y for x >= 0, with the limits at zero and infinity.
Interval pow_at(double x, double y) {
  if (x == 1 || y == 0) return Interval(1);
  if (y == 1 && x < kInfinity) return Interval(x);
  if (x == 0 || x == kInfinity || std::isinf(y)) {
    return (x > 1) == (y > 0) ? Interval::at_least(kMaxDouble) : Interval();
  }
  return kernels::pow_of(x, kernels::split(y));
}

/// x^y is monotone in each argument, so each bound lies at a corner.
Interval pow_by_corners(Interval x, Interval y) {
  const auto over_base = [&](double exponent) {
    const Interval first = pow_at(x.lower(), exponent);
    return x.is_point() ? first : hull(first, pow_at(x.upper(), exponent));
  };
  return y.is_point() ? over_base(y.lower()) : hull(over_base(y.lower()), over_base(y.upper()));
}

/// For x >= 0 and n != 0.
Interval power_of_size(Interval x, std::int64_t n) {
  const Interval product = multiply_out(x, magnitude(n)), direct = n > 0 ? product : 1 / product;
  if (direct.is_empty()) return direct;
  const bool left_range = (x.lower() > 0 && product.lower() < 0x1p-1022) || (x.is_bounded() && !product.is_bounded()) ||
                          product.lower() == kMaxDouble;
  if (magnitude(n) <= kShortProduct && !left_range) return direct;
  return intersect(direct, pow_by_corners(x, Interval::of_integer(n)));
}

/// x^(1/n) for x >= 0, with the limits at zero and infinity.
Interval root_at(double x, std::int64_t n) {
  if (x == 0 || x == kInfinity) return pow_at(x, static_cast<double>(n));
  const auto degree = static_cast<double>(n);
  const double head = kernels::split(1 / degree).head;
  const Interval result = kernels::pow_of(x, {head, (1 - degree * head) / degree});
  // A root whose cube or higher power is a double has at most 18 bits.
  const double candidate = kernels::split(result.upper()).head;
  if (n > 0 && candidate >= result.lower() && multiply_out(Interval(candidate), n) == Interval(x)) {
    return Interval(candidate);
  }
  return result;
}

/// The members of [0, inf] whose `n`th power lies in `x`.
Interval root_of_size(Interval x, std::int64_t n) {
  x = intersect(x, Interval::nonnegative());
  if (x.is_empty() || n == 1) return x;
  if (n == 2) return sqrt(x);
  if (n == -1 || n == -2) return 1 / root_of_size(x, -n);
  if (n < 0 && x.upper() == 0) return Interval::empty();
  return hull(root_at(x.lower(), n), root_at(x.upper(), n));
}

}  // namespace

Interval power(Interval x, std::int64_t n) {
  if (n == 2) return sqr(x);
  if (n == 0) return x.is_empty() ? x : Interval(1);
  const bool odd = (n & 1) != 0;
  if (n > 0 && magnitude(n) <= kShortProduct) return multiply_out(odd ? x : abs(x), n);
  if (!odd) return power_of_size(abs(x), n);
  const Interval positive = Interval::nonnegative();
  return hull(-power_of_size(intersect(-x, positive), n), power_of_size(intersect(x, positive), n));
}

Interval root(Interval x, std::int64_t n) {
  return (n & 1) != 0 ? hull(-root_of_size(-x, n), root_of_size(x, n)) : root_of_size(x, n);
}

Interval pow(Interval x, Interval y) {
  x = intersect(x, Interval::nonnegative());
  if (x.is_empty() || y.is_empty()) return Interval::empty();
  if (x.upper() == 0) return y.upper() > 0 ? x : Interval::empty();
  if (y == Interval(0.5)) return sqrt(x);
  const Interval corners = pow_by_corners(x, y);
  const bool whole = y.is_point() && y.mag() <= 1024 && std::floor(y.lower()) == y.lower();
  return whole ? intersect(corners, power(x, static_cast<std::int64_t>(y.lower()))) : corners;
}

Interval int_pow(Interval x, Interval y) {
  if (x.is_empty() || y.is_empty()) return Interval::empty();
  if (y.is_point() && y.mag() < 0x1p62) {
    const auto n = static_cast<std::int64_t>(y.lower());
    return n >= 0 ? power(x, n) : quotient(Interval(1), power(x, -n));
  }
  const Interval sizes =
      hull(pow(abs(x), intersect(y, Interval::at_least(1))), y.lower() <= 0 ? Interval(0, 1) : Interval::empty());
  return integers_in(x.lower() < 0 ? hull(-sizes, sizes) : sizes);
}

Pieces power_reverse_pieces(Interval result, std::int64_t n, Interval x) {
  if (n == 0) return {result.contains(1) ? x : Interval::empty()};
  const Interval positive = root_of_size(result, n);
  const Pieces pieces = Pieces{(n & 1) != 0 ? -root_of_size(-result, n) : -positive, positive}.within(x);
  if (n > 0) return pieces;
  const auto without_pole = [](Interval piece) { return piece == Interval() ? Interval::empty() : piece; };
  return {without_pole(pieces.low), without_pole(pieces.high)};
}

Interval power_reverse(Interval result, std::int64_t n, Interval x) {
  return n == 2 ? sqr_reverse(result, x) : power_reverse_pieces(result, n, x).hull();
}

Interval pow_base_reverse(Interval result, Interval exponent, Interval x) {
  x = intersect(x, Interval::nonnegative());
  if (exponent.contains_zero() && result.contains(1)) return x;
  const Interval zero = result.contains_zero() && exponent.upper() > 0 ? intersect(x, Interval()) : Interval::empty();
  if (exponent.is_point() && exponent.mag() <= 1024 && std::floor(exponent.lower()) == exponent.lower()) {
    return power_reverse(result, static_cast<std::int64_t>(exponent.lower()), x);
  }
  const Pieces inverse = divide_pieces(Interval(1), exponent);
  return hull(zero, hull(intersect(x, pow(result, inverse.low)), intersect(x, pow(result, inverse.high))));
}

Interval pow_exponent_reverse(Interval result, Interval base, Interval y) {
  const bool by_zero = result.contains_zero() && base.contains_zero() && y.upper() > 0;
  return hull(by_zero ? intersect(y, Interval::nonnegative()) : Interval::empty(),
              mul_reverse(ln(result), ln(base), y));
}

}  // namespace subdef::interval

// Functions with corners and jumps, and their reverses.

#include <algorithm>

#include "interval/reverse.hpp"

namespace subdef::interval {
namespace {

double sign_of(double x) { return (x > 0) - (x < 0); }

}  // namespace

Interval sign(Interval x) { return x.is_empty() ? x : Interval(sign_of(x.lower()), sign_of(x.upper())); }
Interval floor(Interval x) { return x.is_empty() ? x : Interval(std::floor(x.lower()), std::floor(x.upper())); }
Interval ceil(Interval x) { return -floor(-x); }
Interval trunc(Interval x) { return x.is_empty() ? x : Interval(std::trunc(x.lower()), std::trunc(x.upper())); }
Interval integers_in(Interval x) { return x.is_empty() ? x : Interval(std::ceil(x.lower()), std::floor(x.upper())); }

Interval min(Interval x, Interval y) {
  if (x.is_empty() || y.is_empty()) return Interval::empty();
  return Interval::from_lanes({-std::min(x.lower(), y.lower()), std::min(x.upper(), y.upper())});
}

Interval max(Interval x, Interval y) { return -min(-x, -y); }

Interval quotient(Interval x, Interval y) {
  return trunc(hull(x / intersect(y, Interval::at_most(-1)), x / intersect(y, Interval::at_least(1))));
}

Interval remainder(Interval x, Interval y) {
  const Interval whole = quotient(x, y);
  if (whole.is_empty()) return whole;
  const double most = sub_up(y.mag(), 1);
  return intersect(x - whole * y, intersect(hull(x, Interval()), Interval(-most, most)));
}

Interval sign_reverse(Interval result, Interval x) {
  Interval kept = result.contains_zero() ? intersect(x, Interval()) : Interval::empty();
  if (result.contains(-1) && x.lower() < 0) kept = hull(kept, intersect(x, Interval::at_most(0)));
  if (result.contains(1) && x.upper() > 0) kept = hull(kept, intersect(x, Interval::at_least(0)));
  return kept;
}

Interval floor_reverse(Interval result, Interval x) {
  const Interval whole = integers_in(intersect(result, floor(x)));
  return intersect(x, whole + Interval(0, 1));
}

Interval ceil_reverse(Interval result, Interval x) { return -floor_reverse(-result, -x); }

Interval min_reverse(Interval result, Interval other, Interval x) {
  if (!(other.upper() >= result.lower())) return Interval::empty();
  return intersect(x, other.intersects(result) ? Interval::at_least(result.lower()) : result);
}

Interval max_reverse(Interval result, Interval other, Interval x) { return -min_reverse(-result, -other, -x); }

Pieces divide_pieces(Interval x, Interval y) {
  if (!(y.lower() < 0 && y.upper() > 0) || x.contains_zero()) return {x / y};
  const Interval by_negative = x / Interval(y.lower(), 0), by_positive = x / Interval(0, y.upper());
  return x.lower() > 0 ? Pieces{by_negative, by_positive} : Pieces{by_positive, by_negative};
}

Pieces mul_reverse_pieces(Interval product, Interval factor, Interval x) {
  if (product.contains_zero() && factor.contains_zero()) return {x};
  Pieces pieces = divide_pieces(product, factor).within(x);
  if (!product.contains_zero()) {  // an unbounded factor brings 0 into the quotient's closure, but 0 is no solution
    if (pieces.low == Interval()) pieces.low = Interval::empty();
    if (pieces.high == Interval()) pieces.high = Interval::empty();
  }
  return pieces;
}

}  // namespace subdef::interval

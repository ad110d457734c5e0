#include <algorithm>

#include "interval/reverse.hpp"

namespace subdef::interval {
namespace {

/// Beyond this, neighbouring doubles are a radian apart, and moving a bound gains nothing.
constexpr double kFar = 0x1p52;

/// Where a periodic function lies in a given interval: one piece for each monotone branch, and branch n lies within
/// [(n - 1/2) pi, (n + 1) pi].
class Preimage {
 public:
  Preimage(Periodic function, Interval result) : function_(function), principal_(principal(function, result)) {}

  bool is_empty() const { return principal_.is_empty(); }

  Interval piece(std::int64_t n) const {
    const bool mirrored = (n & 1) != 0 && (function_ == Periodic::sin || function_ == Periodic::cos);
    const auto turns = static_cast<double>(mirrored && function_ == Periodic::cos ? n + 1 : n);
    return turns * pi() + (mirrored ? -principal_ : principal_);
  }

  /// The first branch whose piece reaches up to x, and the last whose piece reaches down to it.
  std::int64_t first_from(double x) const {
    auto n = static_cast<std::int64_t>(std::floor((Interval(x) / pi()).lower() - 0.01));
    while (piece(n).upper() < x) ++n;
    return n;
  }
  std::int64_t last_until(double x) const {
    auto n = static_cast<std::int64_t>(std::floor((Interval(x) / pi()).upper() + 0.51));
    while (piece(n).lower() > x) --n;
    return n;
  }

 private:
  static Interval principal(Periodic function, Interval result) {
    switch (function) {
      case Periodic::sin:
        return asin(result);
      case Periodic::cos:
        return acos(result);
      case Periodic::tan:
        return atan(result);
      case Periodic::cot:
        break;
    }
    return atan2(Interval(1), result);
  }

  Periodic function_;
  Interval principal_;
};

Interval image(Periodic function, Interval x) {
  if (function == Periodic::sin) return sin(x);
  if (function == Periodic::cos) return cos(x);
  return function == Periodic::tan ? tan(x) : cot(x);
}

bool cuts_nothing(Periodic function, Interval result) {
  const bool bounded = function == Periodic::sin || function == Periodic::cos;
  return bounded ? result.contains(Interval(-1, 1)) : result.is_entire();
}

Interval periodic_reverse(Periodic function, Interval result, Interval x) {
  if (x.is_empty() || cuts_nothing(function, result)) return x;
  const Preimage preimage(function, result);
  if (preimage.is_empty()) return Interval::empty();
  if (x.mig() >= kFar) return image(function, x).intersects(result) ? x : Interval::empty();
  double lower = x.lower(), upper = x.upper();
  if (std::fabs(lower) < kFar) lower = std::max(lower, preimage.piece(preimage.first_from(lower)).lower());
  if (std::fabs(upper) < kFar) upper = std::min(upper, preimage.piece(preimage.last_until(upper)).upper());
  return {lower, upper};
}

/// In polar form, along = distance * along_unit and across = distance * across_unit.
Interval polar_reverse(Interval along, Interval along_unit, Interval across_unit, Interval across) {
  return intersect(across, mul_reverse(along, along_unit, Interval::nonnegative()) * across_unit);
}

}  // namespace

bool periodic_reverse_pieces(Periodic function, Interval result, Interval x, std::size_t limit,
                             std::vector<Interval>& pieces) {
  x = periodic_reverse(function, result, x);
  if (x.is_empty()) return true;
  if (cuts_nothing(function, result) || !(x.mag() < kFar)) {
    pieces.push_back(x);
    return cuts_nothing(function, result) || x.is_point();
  }
  const Preimage preimage(function, result);
  const std::size_t start = pieces.size();
  std::size_t walked = 0;
  for (std::int64_t n = preimage.first_from(x.lower()), last = preimage.last_until(x.upper()); n <= last; ++n) {
    const Interval piece = intersect(x, preimage.piece(n));
    if (piece.is_empty()) continue;
    const bool touches = pieces.size() > start && piece.lower() <= pieces.back().upper();
    // Branches that all touch within rounding would otherwise be walked without end.
    if ((!touches && pieces.size() - start == limit) || ++walked / 4 > limit) {
      pieces.back() = Interval(pieces.back().lower(), x.upper());
      return false;
    }
    if (touches) {
      pieces.back() = hull(pieces.back(), piece);
    } else {
      pieces.push_back(piece);
    }
  }
  return true;
}

Interval sin_reverse(Interval result, Interval x) { return periodic_reverse(Periodic::sin, result, x); }
Interval cos_reverse(Interval result, Interval x) { return periodic_reverse(Periodic::cos, result, x); }
Interval tan_reverse(Interval result, Interval x) { return periodic_reverse(Periodic::tan, result, x); }
Interval cot_reverse(Interval result, Interval x) {
  x = periodic_reverse(Periodic::cot, result, x);
  return x == Interval() ? Interval::empty() : x;
}

Interval asin_reverse(Interval result, Interval x) {
  return intersect(x, sin(intersect(result, hull(-half_pi(), half_pi()))));
}
Interval acos_reverse(Interval result, Interval x) { return intersect(x, cos(intersect(result, {0, pi().upper()}))); }

Interval atan_reverse(Interval result, Interval x) {
  const double edge = half_pi().lower();  // the last double before the pole
  if (!(result.lower() <= edge && result.upper() >= -edge)) return Interval::empty();
  return intersect(x, {result.lower() < -edge ? -kInfinity : tan(Interval(result.lower())).lower(),
                       result.upper() > edge ? kInfinity : tan(Interval(result.upper())).upper()});
}

Interval atan2_y_reverse(Interval result, Interval x, Interval y) {
  const Interval angle = intersect(result, atan2(y, x));
  return polar_reverse(x, cos(angle), sin(angle), y);
}

Interval atan2_x_reverse(Interval result, Interval y, Interval x) {
  const Interval angle = intersect(result, atan2(y, x));
  return polar_reverse(y, sin(angle), cos(angle), x);
}

}  // namespace subdef::interval

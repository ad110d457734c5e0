#include "nonlinear/terms/line.hpp"

#include <algorithm>
#include <array>

#include "numeric/tape.hpp"

namespace subdef::nonlinear {
namespace {

/// More of each bring a line closer to the envelope of a curve with mixed curvature, and cost evaluations.
constexpr int kSamples = 12, kBisections = 10, kMostHalvings = 5;
constexpr double kWidestWaves = 16;

double lower_or_nothing(Interval value) { return value.is_empty() ? -kInfinity : value.lower(); }

/// Lower bounds on sign * function(t) - slope * t.
class Remainder {
 public:
  Remainder(const Curve& curve, Side side, double slope_in_x)
      : function_(curve.function), sign_(sign_of(side)), slope_(slope_in_x / curve.scale), shift_(curve.shift) {}

  double to_intercept(double least) const { return std::isinf(least) ? -kInfinity : (least + slope_ * shift_).lower(); }

  double least(Interval t, int halvings = kMostHalvings) const {
    const Interval rate = rate_on(t);
    if (rate.lower() >= 0 || rate.upper() <= 0) {
      const double end = at_end(rate.lower() >= 0 ? t.lower() : t.upper());
      if (end > -kInfinity) return end;
    }
    const double curvature = sign_ * function_.curvature(t);
    if (curvature < 0) return std::min(at_end(t.lower()), at_end(t.upper()));
    if (curvature > 0 && t.is_bounded()) return least_of_convex(t);
    const bool straddles = t.lower() < 0 && t.upper() > 0;
    if (halvings == 0 || (!t.is_bounded() && !straddles)) return least_by_mean_value(t, rate);
    const double cut = straddles ? 0 : t.mid();
    return std::min(least({t.lower(), cut}, halvings - 1), least({cut, t.upper()}, halvings - 1));
  }

  /// For a convex function whose slope at `touch` is about the given one.
  double least_near(Interval t, double touch) const {
    const Interval rate = rate_on(Interval(touch)), value = on(Interval(touch));
    if (!rate.is_bounded() || !value.is_bounded()) return -kInfinity;
    const Interval error = rate * (t - touch);
    if (error.lower() >= -1e-14 * (1 + value.mag())) return (value + error).lower();
    const double reach = 1e-6 * (1 + std::fabs(touch)), low = touch - reach, high = touch + reach;
    if (t.contains(low) && rate_on(Interval(low)).upper() <= 0) t = intersect(t, Interval::at_least(low));
    if (t.contains(high) && rate_on(Interval(high)).lower() >= 0) t = intersect(t, Interval::at_most(high));
    return std::max((value + rate * (t - touch)).lower(), lower_or_nothing(on(t)));
  }

 private:
  Interval on(Interval t) const { return sign_ * function_.image(t) - slope_ * t; }
  Interval rate_on(Interval t) const { return sign_ * function_.slope(t) - slope_; }
  double at_end(double t) const { return std::isinf(t) ? -kInfinity : lower_or_nothing(on(Interval(t))); }

  double least_of_convex(Interval t) const {
    if (function_.op() == model::Op::abs && t.contains_zero()) {
      return std::min({at_end(t.lower()), at_end(t.upper()), 0.0});
    }
    for (int step = 0; step < kBisections; ++step) {
      const Interval rate = rate_on(Interval(t.mid()));
      if (rate.contains_zero()) break;
      t = rate.lower() > 0 ? Interval(t.lower(), t.mid()) : Interval(t.mid(), t.upper());
    }
    return least_by_mean_value(t, rate_on(Interval(t.mid())));
  }

  double least_by_mean_value(Interval t, Interval rate) const {
    const double plain = lower_or_nothing(on(t));
    if (!t.is_bounded() || !rate.is_bounded()) return plain;
    return std::max(plain, lower_or_nothing(on(Interval(t.mid())) + rate * (t - t.mid())));
  }

  const Function& function_;
  double sign_;
  Interval slope_, shift_;
};

std::optional<Line> checked(double slope, double intercept) {
  return std::isfinite(slope) && std::isfinite(intercept) ? std::optional(Line{slope, intercept}) : std::nullopt;
}

std::optional<Line> with_slope(const Curve& curve, Side side, Interval x, double slope) {
  return std::isfinite(slope) ? checked(slope, safe_intercept(curve, side, x, slope)) : std::nullopt;
}

double argument_near(const Curve& curve, Interval t, double near) {
  return std::clamp((curve.scale * near + curve.shift).mid(), t.lower(), t.upper());
}

std::optional<Line> tangent(const Curve& curve, Side side, Interval x, double near) {
  const Interval t = curve.argument(x);
  const double touch = argument_near(curve, t, near);
  const Interval slopes = sign_of(side) * curve.scale * curve.function.slope(Interval(touch));
  if (!slopes.is_bounded()) return std::nullopt;
  double slope = slopes.mid();
  // On a linear piece, a slope that is too steep by rounding holds nowhere far out.
  if (curve.function.op() == model::Op::abs) slope = std::copysign(slopes.mig(), slope);
  const Remainder remainder(curve, side, slope);
  if (curve.function.op() == model::Op::abs && t.contains_zero()) return checked(slope, remainder.to_intercept(0));
  return checked(slope, remainder.to_intercept(remainder.least_near(t, touch)));
}

std::optional<Line> secant(const Curve& curve, Side side, Interval x) {
  const Interval t = curve.argument(x);
  if (!t.is_bounded()) {  // only the least slope holds for ever
    const Interval slopes = sign_of(side) * curve.slope(x);
    return with_slope(curve, side, x, std::isinf(x.upper()) ? slopes.lower() : slopes.upper());
  }
  if (t.is_point()) return with_slope(curve, side, x, 0);
  const Interval rise = curve.function.image(Interval(t.upper())) - curve.function.image(Interval(t.lower()));
  if (!rise.is_bounded()) return std::nullopt;
  return with_slope(curve, side, x, sign_of(side) * rise.mid() / t.width() * curve.scale.mid());
}

/// Of the chords between samples that pass over `near`, the slope of the lowest there.
double slope_of_sampled_hull(const Curve& curve, Side side, Interval x, double near) {
  std::array<double, kSamples + 1> at{}, value{};
  for (int i = 0; i <= kSamples; ++i) {
    at[i] = i == kSamples ? x.upper() : x.lower() + x.width() * i / kSamples;
    const Interval image = curve.image(Interval(at[i]));
    value[i] = image.is_bounded() ? sign_of(side) * image.mid() : kInfinity;
  }
  double lowest = kInfinity, best = kInfinity;
  for (int left = 0; left < kSamples && at[left] <= near; ++left) {
    for (int right = kSamples; right > left && at[right] >= near; --right) {
      const double slope = (value[right] - value[left]) / (at[right] - at[left]);
      const double height = value[left] + slope * (near - at[left]);
      if (height < lowest) lowest = height, best = slope;
    }
  }
  return best;
}

}  // namespace

double safe_intercept(const Curve& curve, Side side, Interval x, double slope) {
  const Interval t = curve.argument(x);
  if (t.is_empty()) return -kInfinity;
  const Remainder remainder(curve, side, slope);
  return remainder.to_intercept(remainder.least(t));
}

std::optional<Line> estimate(const Curve& curve, Side side, Interval x, double near) {
  if (curve.argument(x).is_empty() || !std::isfinite(near)) return std::nullopt;
  const double curvature = sign_of(side) * curve.curvature(x);
  if (curvature != 0) return curvature > 0 ? tangent(curve, side, x, near) : secant(curve, side, x);
  if (!x.is_bounded()) return std::nullopt;
  // Over many waves only the column's range holds, and subdividing would be slow.
  const model::Op op = curve.function.op();
  if ((op == model::Op::sin || op == model::Op::cos) && curve.argument(x).width() > kWidestWaves) return std::nullopt;
  const Interval slopes = sign_of(side) * curve.slope(Interval(near));
  const std::optional<Line> first = slopes.is_bounded() ? with_slope(curve, side, x, slopes.mid()) : std::nullopt;
  const std::optional<Line> second = with_slope(curve, side, x, slope_of_sampled_hull(curve, side, x, near));
  return !first || (second && second->at(near) > first->at(near)) ? second : first;
}

std::optional<Line> estimate_at_integers(const Curve& curve, Side side, Interval x, double near) {
  const double left = std::min(std::floor(near), x.upper() - 1), right = left + 1;
  if (!x.contains(left) || std::fabs(left) > 1e6) return std::nullopt;
  const Interval domain = curve.function.domain();
  if (!domain.contains(curve.scale * Interval(left, right) + curve.shift)) return std::nullopt;
  const Interval first = sign_of(side) * curve.image(Interval(left));
  const Interval slopes = sign_of(side) * curve.image(Interval(right)) - first;
  if (!slopes.is_bounded()) return std::nullopt;
  const double slope = std::isinf(x.upper()) ? slopes.lower() : slopes.upper();
  const Interval intercept = first - slope * Interval(left) + (slopes - slope) * (x - left);
  // On a wide range the rounding of the slope costs more than the integers gain.
  return intercept.width() < 1e-9 * (1 + intercept.mig()) ? checked(slope, intercept.lower()) : std::nullopt;
}

double tangent_point(const Curve& curve, Side side, Interval x, double near, double value) {
  const Interval image = curve.image(Interval(near));
  const double room = 1 + std::fabs(value), excess = image.is_bounded() ? sign_of(side) * (image.mid() - value) : room;
  const bool is_at_edge = !curve.function.is_square() && curve.argument(Interval(near)).mag() < 1e-9 &&
                          !(curve.slope(Interval(near)).mag() < 1e4);
  if (image.is_bounded() && excess < 100 * room && !is_at_edge) return near;
  const double level = value + sign_of(side) * (is_at_edge ? std::min(0.5 * excess, room) : 10 * room);
  const Interval allowed =
      curve.preimage(side == Side::below ? Interval::at_most(level) : Interval::at_least(level), x);
  if (allowed.is_empty()) return near;
  const double moved = std::clamp(near, allowed.lower(), allowed.upper());
  if (curve.slope(Interval(moved)).is_bounded()) return moved;
  const double inward = x.is_bounded() ? x.mid() - moved : std::isinf(x.upper()) ? 1 : -1;
  return moved + 1e-7 * inward;
}

}  // namespace subdef::nonlinear

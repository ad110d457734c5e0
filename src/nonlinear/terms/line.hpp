#pragma once
// Safe linear estimators of a curve. Floating point chooses a slope, and intervals then find how low the line must
// lie, so a poor choice costs strength and never validity.

#include <optional>

#include "nonlinear/terms/curve.hpp"

namespace subdef::nonlinear {

/// From which side a term is estimated. As a number it is the sign that makes the estimator an underestimator.
enum class Side : int { below = 1, above = -1 };

inline constexpr Side kSides[] = {Side::below, Side::above};
constexpr double sign_of(Side side) { return static_cast<int>(side); }
constexpr Side opposite(Side side) { return side == Side::below ? Side::above : Side::below; }

/// sign_of(side) * curve(x) >= slope * x + intercept
struct Line {
  double slope, intercept;

  double at(double x) const { return slope * x + intercept; }
};

inline bool is_convex_from(Side side, const Curve& curve, Interval x) {
  return curve.curvature(x) == static_cast<int>(side);
}

/// A line that holds on `x` and comes close to the convex envelope at `near`: a tangent, a secant, or for mixed
/// curvature the better of a tangent's slope and that of the lower hull of samples.
std::optional<Line> estimate(const Curve& curve, Side side, Interval x, double near);

/// For a convex side: the line through the values at two neighbouring integers, which holds at all integers.
std::optional<Line> estimate_at_integers(const Curve& curve, Side side, Interval x, double near);

/// An intercept with which this slope holds on `x`; -infinity if none is found.
double safe_intercept(const Curve& curve, Side side, Interval x, double slope);

/// Where to take a tangent that cuts off the point (near, value). That is `near`, unless the curve is so steep there
/// that a point closer to the value's level gives a row that a simplex method can work with.
double tangent_point(const Curve& curve, Side side, Interval x, double near, double value);

}  // namespace subdef::nonlinear

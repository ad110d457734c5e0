#include "nonlinear/terms/plane.hpp"

#include <algorithm>

#include "numeric/relaxation/envelope.hpp"

namespace subdef::nonlinear {
namespace {

Interval around(double value, Interval range) {
  const double reach = 1e-12 * (1 + std::fabs(value));
  return intersect(range, Interval(value - reach, value + reach));
}

/// A convex side is estimated over the wider range, where the same tangent holds.
std::optional<Line> line_near(const Curve& curve, Side side, Interval local, Interval global, double near, double value,
                              bool is_integer, bool& is_global) {
  const Interval range = is_convex_from(side, curve, global) ? global : local;
  is_global = range == global;
  near = std::clamp(near, local.lower(), local.upper());
  if (!is_convex_from(side, curve, range)) return estimate(curve, side, range, near);
  near = tangent_point(curve, side, local, near, value);
  if (auto line = is_integer ? estimate_at_integers(curve, side, range, near) : std::nullopt) return line;
  return estimate(curve, side, range, near);
}

std::optional<Plane> perspective_plane(const Curve& curve, Side side, const Ranges& local, const Ranges& global,
                                       const Values& at) {
  const Interval ratios = ratio_of(local.x, local.y), all_ratios = ratio_of(global.x, global.y);
  const auto plane_at = [&](double y) -> std::optional<Plane> {
    bool is_global = false;
    const auto line = line_near(curve, side, ratios, all_ratios, at.x / y, at.w / y, false, is_global);
    if (!line) return std::nullopt;
    return Plane{sign_of(side), -line->slope, -line->intercept, 0, is_global};
  };
  // Near y = 0 the ratio is huge, and a moderate one often cuts nearly as deep.
  const double size = std::fabs(at.x) + std::fabs(at.w);
  std::optional<Plane> plane;
  for (double y = 0.1 * std::fabs(at.x); y > 100 * at.y && y > 1e-7 * std::fabs(at.x); y *= 0.1) {
    plane = plane_at(y);
    if (plane && plane->violation(at) > 0.5 * size) return plane;
  }
  return plane ? plane : plane_at(at.y > 0 ? at.y : 1);
}

/// The dividend is the product of the result and the divisor.
std::optional<Plane> quotient_plane(Side side, const Ranges& local, const Ranges& global, const Values& at) {
  const bool is_positive = local.y.lower() >= 0 || (local.y.upper() > 0 && at.y > 0);
  std::optional<Plane> plane = mccormick(is_positive ? opposite(side) : side, {local.x, local.w, local.y},
                                         {global.x, global.w, global.y}, {at.x, at.w, at.y});
  if (plane) std::swap(plane->w, plane->x);
  return plane;
}

std::optional<Plane> general_plane(const Term& term, Side side, const Ranges& local, const Ranges& global,
                                   const Values& at) {
  const numeric::Step step{.code = term.code};
  const numeric::StepRanges ranges{local.w, local.x, local.y};
  const bool is_convex = term.is_convex(side, local);
  const numeric::Line line =
      is_convex ? *numeric::cut(step, ranges, at.w, at.x, at.y, side == Side::below) : numeric::band(step, ranges);
  if (!line.a.is_bounded() || !line.b.is_bounded() || line.rest.is_empty()) return std::nullopt;
  const double a = line.a.mid(), b = line.b.mid(), sign = sign_of(side);
  const Interval rest = sign * (line.rest + (line.a - a) * local.x + (line.b - b) * local.y);
  return Plane{sign, -sign * a, -sign * b, rest.lower(), is_convex || (local.x == global.x && local.y == global.y)};
}

}  // namespace

std::optional<Plane> mccormick(Side side, const Ranges& local, const Ranges& global, const Values& at) {
  std::optional<Plane> best;
  double least = kInfinity;
  for (const bool x_low : {true, false}) {
    const bool y_low = x_low == (side == Side::below);
    const double x = x_low ? local.x.lower() : local.x.upper(), y = y_low ? local.y.lower() : local.y.upper();
    if (std::isinf(x) || std::isinf(y)) continue;
    const double gap = std::fabs((at.x - x) * (at.y - y)), sign = sign_of(side);
    const bool is_global =
        x == (x_low ? global.x.lower() : global.x.upper()) && y == (y_low ? global.y.lower() : global.y.upper());
    if (gap > least || (gap == least && !is_global)) continue;
    least = gap;
    best = Plane{sign, -sign * y, -sign * x, interval::mul_down(-sign * x, y), is_global};
  }
  if (best || !(local.x.is_point() || local.y.is_point())) return best;
  const double sign = sign_of(side);
  return local.x.is_point() ? Plane{sign, 0, -sign * local.x.lower(), 0, false}
                            : Plane{sign, -sign * local.y.lower(), 0, 0, false};
}

double violation(const Term& term, Side side, const Ranges& ranges, const Values& at) {
  if (term.is_product()) return sign_of(side) * (at.x * at.y - at.w);
  Interval value = term.image(Interval(at.x), Interval(at.y));
  if (value.is_empty() || (term.kind == Term::Kind::perspective && !(at.y > 0))) {
    const Interval y = term.kind == Term::Kind::perspective ? Interval(1e-12) : around(at.y, ranges.y);
    value = term.image(term.kind == Term::Kind::curve ? around(at.x, ranges.x) : Interval(at.x), y);
  }
  if (value.is_empty() || value.is_entire()) return kInfinity;
  return (sign_of(side) * (value - at.w)).lower();
}

std::optional<Plane> estimate(const Term& term, Side side, const Ranges& local, const Ranges& global, const Values& at,
                              bool x_is_integer) {
  std::optional<Plane> plane;
  if (term.kind == Term::Kind::curve) {
    bool is_global = false;
    const auto line = line_near(term.curve, side, local.x, global.x, at.x, at.w, x_is_integer, is_global);
    if (line) plane = Plane{sign_of(side), -line->slope, 0, line->intercept, is_global};
  } else if (term.kind == Term::Kind::perspective) {
    if (local.y.upper() > 0) plane = perspective_plane(term.curve, side, local, global, at);
  } else if (term.is_product()) {
    plane = mccormick(side, local, global, at);
  } else {
    plane = term.is_quotient() ? quotient_plane(side, local, global, at) : general_plane(term, side, local, global, at);
  }
  return plane && std::isfinite(plane->side) ? plane : std::nullopt;
}

}  // namespace subdef::nonlinear

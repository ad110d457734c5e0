#pragma once
// One nonlinear operation, which ties a column of its own to one or two others.

#include "nonlinear/terms/line.hpp"
#include "numeric/tape.hpp"

namespace subdef::nonlinear {

/// Of a term's result and operands. A curve's `y` is its `x`.
struct Ranges {
  Interval w, x, y;
};

struct Term {
  enum class Kind : std::uint8_t {
    curve,        ///< curve(x)
    perspective,  ///< y * curve(x / y) for y > 0. At y = 0 it is 0, and then x is 0 or the curve is a root
    binary,       ///< `code` of x and y
  };

  bool is_product() const { return kind == Kind::binary && code == numeric::Code::mul; }
  bool is_quotient() const { return kind == Kind::binary && code == numeric::Code::divide; }
  bool is_curve_of(model::Op op) const { return kind == Kind::curve && curve.function.op() == op; }
  bool is_square() const { return kind == Kind::curve && curve.function.is_square(); }
  bool is_needed(Side side) const { return side == Side::below ? needed_below : needed_above; }

  Interval image(Interval of_x, Interval of_y) const;
  /// Narrows all three. Returns false if they hold no solution.
  bool narrow(Ranges& ranges) const;
  /// Enclosures of the partial derivatives, as far as their signs go.
  std::pair<Interval, Interval> slopes(Interval of_x, Interval of_y) const;
  /// Whether tangents alone describe this side within the ranges, so that splitting them gains nothing.
  bool is_convex(Side side, const Ranges& ranges) const;
  /// Whether a needed side is not.
  bool needs_splitting(const Ranges& ranges) const {
    return (needed_below && !is_convex(Side::below, ranges)) || (needed_above && !is_convex(Side::above, ranges));
  }

  Kind kind = Kind::curve;
  numeric::Code code = numeric::Code::mul;
  int w = -1, x = -1, y = -1;
  Curve curve = {};
  /// Whether a relaxation could gain by a `w` below the term's value, or above it.
  bool needed_below = false, needed_above = false;
};

/// The ratios x / y of a perspective.
inline Interval ratio_of(Interval x, Interval y) { return y.upper() > 0 ? x / y : Interval::entire(); }

}  // namespace subdef::nonlinear

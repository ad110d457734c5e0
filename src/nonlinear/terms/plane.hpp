#pragma once
// Safe linear estimators of a term: lines of curves, their perspectives, and the inequalities of McCormick,
// "Computability of global solutions to factorable nonconvex programs".

#include "nonlinear/terms/term.hpp"

namespace subdef::nonlinear {

/// The values of a term's result and operands in a relaxation's solution.
struct Values {
  double w, x, y;
};

/// w * result + x * first operand + y * second operand >= side
struct Plane {
  double w, x, y, side;
  bool is_global;  ///< it holds within the wider ranges

  double violation(const Values& at) const { return side - w * at.w - x * at.x - y * at.y; }
};

/// By how much the result lies on this side of the term's value. It is infinite at a pole.
double violation(const Term& term, Side side, const Ranges& ranges, const Values& at);

/// Estimates the product `w` of `x` and `y` through the corner that is tighter at the point.
std::optional<Plane> mccormick(Side side, const Ranges& local, const Ranges& global, const Values& at);

/// A plane that holds within `local`, and cuts off the values as far as it can. `global` contains `local`.
std::optional<Plane> estimate(const Term& term, Side side, const Ranges& local, const Ranges& global, const Values& at,
                              bool x_is_integer);

}  // namespace subdef::nonlinear

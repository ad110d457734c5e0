#pragma once
// Values at one point, computed in MPFR so that no digit is lost to cancellation. Each is a ball: a long midpoint, and
// a radius that bounds every rounding error and is carried through each operation by its derivative.
// Johansson, "Arb: efficient arbitrary-precision midpoint-radius interval arithmetic".

#include <span>
#include <vector>

#include "numeric/tape.hpp"

namespace subdef::numeric {

/// For each comparison, its left side less its right; for a number among them, its value. It is the whole line where
/// that may be undefined. `nodes` are those below the comparisons, and `point` has a value for each variable.
std::vector<Interval> precise_differences(const model::Dag& dag, std::span<const model::ExprId> comparisons,
                                          std::span<const model::ExprId> nodes, std::span<const double> point);

}  // namespace subdef::numeric

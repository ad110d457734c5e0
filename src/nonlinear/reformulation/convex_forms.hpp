#pragma once
// Convex sets that are not written as compositions of convex curves, restated so that they are. Cones are disaggregated
// as in Vielma, Dunning, Huchette and Lubin, "Extended formulations in mixed integer conic quadratic programming".
// Each function gives a sum that is at most 0 at every solution.

#include "nonlinear/reformulation/draft.hpp"

namespace subdef::nonlinear {

/// For `sum <= 0`, if that is a second-order cone or a rotated one. The sum has passed `with_squares`. The
/// constraints may tell the sign of a factor.
std::optional<Sum> as_cone(Draft& draft, const Sum& sum, std::span<const Draft::Constraint> constraints);

/// For one side of a term: a norm, squares over a linear divisor, the logarithm of a sum of exponentials, or a product
/// of powers that is convex from that side.
std::optional<Sum> as_convex(Draft& draft, const Term& term, Side side);

/// Whether the sum has only squares with positive coefficients, and a constant that is not negative.
bool is_sum_of_squares(const Draft& draft, const Sum& sum);

}  // namespace subdef::nonlinear

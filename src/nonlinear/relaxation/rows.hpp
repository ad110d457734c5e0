#pragma once
// From rows with interval coefficients to rows in doubles. What a coefficient's rounding can cost within the columns'
// ranges is given back on the side.

#include "lp/program.hpp"
#include "nonlinear/formulation.hpp"
#include "nonlinear/terms/plane.hpp"

namespace subdef::nonlinear {

/// The entries add up to at least `side`.
struct Inequality {
  double violation(std::span<const double> point) const;

  std::vector<lp::Entry<double>> entries;
  double side = 0;
};

/// Gives nothing if a column without bounds has a coefficient that is no double.
std::optional<Inequality> rounded(const Entries& entries, double side, const Box& box);

/// Adds one row, two or none, which all points of the box keep that keep the given one.
void add_rounded(const Row& row, const Box& box, lp::Program& program);

Inequality inequality_of(const Term& term, const Plane& plane);

/// Moves entries that can hardly change the sum to the side. Returns whether a simplex method can work with the rest.
bool condition(Inequality& inequality, const Box& box);

}  // namespace subdef::nonlinear

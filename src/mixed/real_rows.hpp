// The rows of a mixed model's reals. A linear atom holds under its literal. A choice equals each item under its pick,
// and a piecewise linear function of one sum gets the convex hull of its pieces (Balas, "Disjunctive programming:
// properties of the convex hull of feasible points"). What has a nonlinear term is left out.
#pragma once

#include "mixed/theory.hpp"
#include "relaxation/formulation.hpp"

namespace subdef::mixed {

void add_real_rows(const Theory& theory, relaxation::Formulation& formulation);

}  // namespace subdef::mixed

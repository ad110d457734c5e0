// The propagators behind Arithmetic. Each takes a normalised sum.
#pragma once

#include "discrete/arithmetic/arithmetic.hpp"

namespace subdef::discrete {

/// At least the magnitude of every partial sum.
long double magnitude_bound(const kernel::Store& store, const Sum& sum);

/// If the condition is true, `sum <= 0`. Its magnitude bound must be below 2^127.
void add_linear(kernel::Solver& solver, const Sum& sum, kernel::Lit condition);

/// If the condition is true, `sum != 0`. Its magnitude bound must be below 2^127.
void add_disequality(kernel::Solver& solver, const Sum& sum, kernel::Lit condition);

void add_at_most_one(kernel::Solver& solver, std::vector<kernel::Lit> literals);

}  // namespace subdef::discrete

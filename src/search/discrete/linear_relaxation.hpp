#pragma once

#include <optional>
#include <span>

#include "discrete/arithmetic/arithmetic.hpp"

namespace subdef::search {

/// Adds a propagator that solves the linear program of these inequalities, each `sum <= 0`, unless it would be too
/// large or could tell nothing new. The solver is at its root.
void add_linear_relaxation(kernel::Solver& solver, std::span<const discrete::Sum> inequalities,
                           std::optional<kernel::View> objective);

}  // namespace subdef::search

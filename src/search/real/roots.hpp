#pragma once

#include "search/real/problem.hpp"

namespace subdef::search::real {

/// Branch and prune for a model without an objective: one solution, every root, or a paving.
model::Outcome find_solutions(Problem& problem);

}  // namespace subdef::search::real

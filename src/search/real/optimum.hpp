#pragma once

#include "search/real/problem.hpp"

namespace subdef::search::real {

/// Branch and bound for a model with an objective.
model::Outcome find_optimum(Problem& problem);

}  // namespace subdef::search::real

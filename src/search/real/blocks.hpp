#pragma once
// Constraints that share no variable are solved apart, so their costs add instead of multiplying.

#include <optional>

#include "search/real/solve.hpp"

namespace subdef::search::real {

using Solver = model::Outcome (*)(const model::Model&, const model::Run&, const RealLimits&);

/// For a model without an objective. Gives nothing if it does not fall apart.
std::optional<model::Outcome> solve_by_blocks(const model::Model& model, const model::Run& run,
                                              const RealLimits& limits, Solver solve);

}  // namespace subdef::search::real

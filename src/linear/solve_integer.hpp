#pragma once

#include <optional>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::linear {

/// Solves a linear model of integers and reals by branch and cut, where docs/linear.md says that it goes there. Gives
/// nothing, and lists no solution, for any other model, or if lp::branch_and_cut declines.
/// Any linear model with an unbounded integer is first tested for a refutation by divisibility.
std::optional<model::Outcome> solve_integer(const model::Model& model, const model::Run& run);

}  // namespace subdef::linear

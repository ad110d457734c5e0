#pragma once

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::engine {

/// Solves or optimises any model, by the strategy that suits it. The model's evaluator sees each solution first.
model::Outcome solve(const model::Model& model, const model::Run& run);

}  // namespace subdef::engine

#pragma once

#include "engine/tree/watch.hpp"
#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::engine {

/// Solves a model without reals by search with learning. Globals other than `native` must be whole constraints.
model::Outcome solve_discrete(const model::Model& model, const model::Run& run);
model::Outcome solve_discrete(const model::Model& model, const model::Run& run, const Watch& watch);

}  // namespace subdef::engine

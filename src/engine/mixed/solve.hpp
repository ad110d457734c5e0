#pragma once

#include "engine/tree/watch.hpp"
#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::engine {

/// Solves a model in normal form that joins reals with integers or logic, in one learning search.
model::Outcome solve_mixed(const model::Model& model, const model::Run& run);
model::Outcome solve_mixed(const model::Model& model, const model::Run& run, const Watch& watch);

}  // namespace subdef::engine

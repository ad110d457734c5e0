#pragma once

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::engine {

/// Minimises the broken weight of Model::preferences level by level, and then the objective.
model::Outcome solve_soft(const model::Model& model, const model::Run& run);

}  // namespace subdef::engine

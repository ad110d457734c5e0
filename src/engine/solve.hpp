#pragma once

#include "lp/program.hpp"
#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::engine {

/// Solves or optimises any model, by the strategy that suits it. The model's evaluator sees each solution first.
model::Outcome solve(const model::Model& model, const model::Run& run);
/// `warm`, unless null, carries a basis from call to call, for linear models that differ only in their objective.
model::Outcome solve_from(const model::Model& model, const model::Run& run, lp::Basis* warm);

/// Throws InputError unless Options::search may have this value.
void check_search_name(const std::string& name);

}  // namespace subdef::engine

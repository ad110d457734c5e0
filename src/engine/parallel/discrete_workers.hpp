#pragma once

#include "model/model.hpp"
#include "search/parallel/crew.hpp"

namespace subdef::engine {

// Each builds a solver of its own. A solution is reported as the value of each variable.

void list_branches(const model::Model& model, const Options& options, search::parallel::Link& link);
void run_race(const model::Model& model, Options options, search::parallel::Link& link);

}  // namespace subdef::engine

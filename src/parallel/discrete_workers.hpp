#pragma once

#include "model/model.hpp"
#include "parallel/worker_threads.hpp"

namespace subdef::parallel {

// Each builds a solver of its own. A solution is reported as the value of each variable.

void list_branches(const model::Model& model, const Options& options, Channel& channel);
void count_branches(const model::Model& model, const model::Model& original, const Options& options, Channel& channel);
void run_race(const model::Model& model, Options options, Channel& channel);

}  // namespace subdef::parallel

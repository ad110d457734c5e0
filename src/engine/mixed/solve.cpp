#include "engine/mixed/solve.hpp"

#include "engine/mixed/searches.hpp"

namespace subdef::engine {

model::Outcome solve_mixed(const model::Model& model, const model::Run& run) { return solve_mixed(model, run, {}); }

model::Outcome solve_mixed(const model::Model& model, const model::Run& run, const Watch& watch) {
  mixed::Workspace workspace(model, run);
  if (watch) workspace.on_step = [&](bool failed) { watch(workspace.solver, workspace.theory.lowering(), failed); };
  if (!workspace.load()) return {};
  return run.wants_many() && !model.objective ? list_all(workspace) : find_best(workspace);
}

}  // namespace subdef::engine

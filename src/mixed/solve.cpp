#include "mixed/solve.hpp"

#include "mixed/searches.hpp"

namespace subdef::mixed {

model::Outcome solve_mixed(const model::Model& model, const model::Run& run) { return solve_mixed(model, run, {}); }

model::Outcome solve_mixed(const model::Model& model, const model::Run& run, const lowering::Observer& observer) {
  Workspace workspace(model, run);
  if (observer)
    workspace.on_step = [&](bool failed) { observer(workspace.solver, workspace.theory.lowering(), failed); };
  if (!workspace.load()) return {};
  return workspace.is_listing() ? list_all(workspace) : find_best(workspace);
}

}  // namespace subdef::mixed

#include "engine/mixed/solve.hpp"

#include "engine/mixed/searches.hpp"

namespace subdef::engine {

model::Outcome solve_mixed(const model::Model& model, const model::Run& run) {
  mixed::Workspace workspace(model, run);
  if (!workspace.load()) return {};
  return run.wants_many() && !model.objective ? list_all(workspace) : find_best(workspace);
}

}  // namespace subdef::engine

#include "engine/workbench.hpp"

#include "search/discrete/linear_relaxation.hpp"

namespace subdef::engine {

bool Workbench::build(const std::function<search::Plan(search::Plan)>& adapt) {
  if (!lowering.load(run.stop)) return false;
  if (model.objective) {
    const kernel::View value = lowering.defined_view(model.objective->expr);
    objective = model.objective->maximize ? -value : value;
    parts = lowering.spell_out(*objective);
  }
  search::Plan plan = lowering.plan();
  if (run.stop.requested()) return false;
  search.emplace(solver, adapt(std::move(plan)), run);
  search->on_proving_hard = [this] { search::add_linear_relaxation(solver, lowering.inequalities(), objective); };
  return true;
}

void Workbench::read_solution(std::vector<std::int64_t>& values) const {
  values.resize(model.variables.size());
  for (model::VarId id = 0; id < values.size(); ++id) values[id] = lowering.value(id);
}

}  // namespace subdef::engine

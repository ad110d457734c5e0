#include "search/discrete/problem.hpp"

namespace subdef::search {

bool DiscreteProblem::build(const std::function<lowering::Plan(lowering::Plan)>& adapt) {
  if (!lowering.load(run.stop)) return false;
  if (model.objective) {
    const kernel::View value = lowering.defined_view(model.objective->expr);
    objective = model.objective->maximize ? -value : value;
    parts = lowering.spell_out(*objective);
  }
  lowering::Plan plan = lowering.plan();
  if (run.stop.requested()) return false;
  search.emplace(solver, adapt(std::move(plan)), run);
  search->relaxation =
      &relaxation.emplace(solver, run, objective ? std::optional(relaxation::Operand{*objective}) : std::nullopt);
  return true;
}

Minimum DiscreteProblem::find_best(const std::function<bool()>& on_solution) {
  if (objective) return minimize(*search, *objective, run.options.seed, on_solution, parts);
  const Answer answer = search->solve();
  if (answer == Answer::found) on_solution();
  return {std::nullopt, 0, answer == Answer::refuted};
}

void DiscreteProblem::read_solution(std::vector<std::int64_t>& values) const {
  values.resize(model.variables.size());
  for (model::VarId id = 0; id < values.size(); ++id) values[id] = lowering.value(id);
}

}  // namespace subdef::search

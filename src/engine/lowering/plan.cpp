// The model's advice on searching, in the kernel's terms.
#include "engine/lowering/lowering.hpp"

namespace subdef::engine {

using namespace kernel;

/// Something to branch on that rises with the number and is fixed exactly when it is.
search::Unknown Lowering::unknown_of(ExprId id) {
  lower(id);
  const Affine value = affine_of(id);
  if (value.base.is_boolean()) return value.coefficient < 0 ? ~value.base.literal : value.base.literal;
  const View x = value.coefficient < 0 ? -value.base.view : value.base.view;
  return solver_.shifted(x, value.constant).value_or(x);
}

search::Plan Lowering::plan() {
  begin();
  search::Plan plan;
  const auto add = [this](std::vector<search::Unknown>& unknowns, ExprId id) {
    if (dag_[id].type == model::Type::real || dag_[id].constant) return;
    const search::Unknown unknown = unknown_of(id);
    if (!unknown.is_fixed(solver_)) unknowns.push_back(unknown);
  };
  for (const model::Variable& variable : model_.variables) {
    if (!variable.auxiliary) add(plan.primary, variable.expr);
  }
  for (const model::SearchPhase& phase : model_.search) {
    plan.phases.push_back({{}, phase.variable_choice, phase.value_choice});
    for (const ExprId id : phase.variables) add(plan.phases.back().unknowns, id);
  }
  for (const model::Hint& hint : model_.hints) {
    const std::optional<std::int64_t> wanted = dag_.as_integer(hint.value);
    if (!wanted || model_.variables[hint.variable].type == model::Type::real) continue;
    const Affine value = affine_of(model_.expr(hint.variable));
    if (value.coefficient == 0) continue;
    const Wide base = (Wide{*wanted} - value.constant) / value.coefficient;
    if (base >= value.base.lower(solver_) && base <= value.base.upper(solver_)) {
      plan.hints.push_back({value.base, static_cast<std::int64_t>(base)});
    }
  }
  finish();
  return plan;
}

}  // namespace subdef::engine

#include "numeric/comparisons.hpp"

namespace subdef::numeric {

std::vector<model::ExprId> required_comparisons(const model::Model& model) {
  std::vector<model::ExprId> conditions, comparisons;
  for (const model::Constraint& constraint : model.constraints) conditions.push_back(constraint.condition);
  std::vector<bool> seen(model.dag.size());
  for (std::size_t next = 0; next < conditions.size(); ++next) {
    const model::ExprId id = conditions[next];
    if (seen[id]) continue;
    seen[id] = true;
    if (model::is_comparison(model.dag[id].op)) comparisons.push_back(id);
    if (model.dag[id].op != model::Op::all) continue;
    for (const model::ExprId part : model.dag.arguments(id)) conditions.push_back(part);
  }
  return comparisons;
}

}  // namespace subdef::numeric

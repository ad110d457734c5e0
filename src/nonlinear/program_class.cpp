#include <algorithm>

#include "nonlinear/solve.hpp"

namespace subdef::nonlinear {
namespace {

using model::Op;

bool is_arithmetic(Op op) {
  return op < Op::select && op != Op::uncertain && op != Op::quotient && op != Op::remainder && op != Op::int_pow;
}

bool is_nonlinear_node(const model::Dag& dag, model::ExprId id) {
  const Op op = dag[id].op;
  if (dag[id].constant || op < Op::mul) return false;
  if (op == Op::mul) return !dag[dag.argument(id, 0)].constant && !dag[dag.argument(id, 1)].constant;
  return op != Op::divide || !dag[dag.argument(id, 1)].constant;
}

}  // namespace

bool is_nonlinear_program(const model::Model& model) {
  const auto is_range = [](const model::Variable& variable) {
    return variable.type == model::Type::real || variable.values.ranges().size() == 1;
  };
  if (!std::ranges::all_of(model.variables, is_range)) return false;
  const model::Dag& dag = model.dag;
  std::vector<model::ExprId> roots, conditions;
  if (model.objective) roots.push_back(model.objective->expr);
  for (const model::Constraint& constraint : model.constraints) conditions.push_back(constraint.condition);
  while (!conditions.empty()) {
    const model::ExprId condition = conditions.back();
    conditions.pop_back();
    const Op op = dag[condition].op;
    if (op != Op::eq && op != Op::le && op != Op::lt && op != Op::all && condition != model::Dag::kTrue) return false;
    for (const model::ExprId argument : dag.arguments(condition)) {
      if (op == Op::all && dag[argument].op == Op::all) return false;
      (op == Op::all ? conditions : roots).push_back(argument);
    }
  }
  const std::vector<model::ExprId> nodes = nodes_below(dag, roots);
  return std::ranges::all_of(nodes, [&](model::ExprId id) { return is_arithmetic(dag[id].op); }) &&
         std::ranges::any_of(nodes, [&](model::ExprId id) { return dag[id].type == model::Type::real; }) &&
         std::ranges::any_of(nodes, [&](model::ExprId id) { return is_nonlinear_node(dag, id); });
}

}  // namespace subdef::nonlinear

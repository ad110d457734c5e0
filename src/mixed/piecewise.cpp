#include "mixed/piecewise.hpp"

#include <algorithm>

#include "model/rewrite.hpp"
#include "presolve/terms.hpp"

namespace subdef::mixed {
namespace {

using model::Dag;
using model::ExprId;
using model::Op;
using model::Type;

std::vector<ExprId> used_nodes(const model::Model& model) {
  std::vector<ExprId> roots;
  for (const model::Constraint& constraint : model.constraints) roots.push_back(constraint.condition);
  if (model.objective) roots.push_back(model.objective->expr);
  return nodes_below(model.dag, roots);
}

bool is_zero_or_one(const model::Model& model, ExprId id) {
  const model::Node& node = model.dag[id];
  if (node.op != Op::variable || node.type != Type::integer) return node.type == Type::boolean;
  return model.variables[node.payload].values == domain::IntSet(0, 1);
}

/// Of a real product, the place of a factor that switches the other on or off.
std::optional<std::size_t> switch_in(const model::Model& model, ExprId id) {
  if (model.dag[id].op != Op::mul || model.dag[id].type != Type::real || !model.dag[id].total) return std::nullopt;
  for (const std::size_t place : {0, 1}) {
    if (is_zero_or_one(model, model.dag.argument(id, place)) && !model.dag[model.dag.argument(id, 1 - place)].constant)
      return place;
  }
  return std::nullopt;
}

/// Which way the model pushes a node's value. A condition is pushed up where it is wanted true.
enum Pressure : std::uint8_t { kDown = 1, kUp = 2, kBothWays = 3 };

std::uint8_t pressure_on_argument(const Dag& dag, ExprId id, std::size_t place, std::uint8_t own) {
  const auto reversed = static_cast<std::uint8_t>((own & kDown) << 1 | (own & kUp) >> 1);
  if (const std::optional<presolve::LinearNode> node = presolve::as_linear(dag, id)) {
    if (node->factor && !dag.is_exact(*node->factor)) return kBothWays;
    return node->negates || (node->factor && dag.enclosure(*node->factor).lower < 0) ? reversed : own;
  }
  switch (dag[id].op) {
    case Op::le:
    case Op::lt:
      return place == 0 ? reversed : own;
    case Op::logical_not:
      return reversed;
    case Op::all:
    case Op::any:
    case Op::min:
    case Op::max:
    case Op::list:
      return own;
    case Op::select:
    case Op::element:
      return place == 0 ? std::uint8_t{kBothWays} : own;
    default:
      return kBothWays;
  }
}

std::vector<std::uint8_t> pressures(const model::Model& model, const std::vector<ExprId>& nodes) {
  std::vector<std::uint8_t> all(model.dag.size());
  for (const model::Constraint& constraint : model.constraints) all[constraint.condition] |= kUp;
  if (model.objective) all[model.objective->expr] |= model.objective->maximize ? kUp : kDown;
  for (auto id = nodes.rbegin(); id != nodes.rend(); ++id) {
    for (std::size_t place = 0; place < model.dag[*id].arity; ++place)
      all[model.dag.argument(*id, place)] |= pressure_on_argument(model.dag, *id, place, all[*id]);
  }
  return all;
}

/// Pairs the items off round by round, so that the choices nest only as deep as the logarithm of their number.
ExprId extremum_by_choices(Dag& dag, std::vector<ExprId> items, bool is_max) {
  for (std::size_t next = 0; next + 1 < items.size(); next += 2) {
    const ExprId a = items[next], b = items[next + 1];
    items.push_back(dag.make(Op::select, {is_max ? dag.le(b, a) : dag.le(a, b), a, b}));
  }
  return items.back();
}

}  // namespace

bool is_piecewise_linear(const model::Model& model) {
  const Dag& dag = model.dag;
  const std::vector<ExprId> nodes = used_nodes(model);
  return std::all_of(nodes.begin(), nodes.end(), [&](ExprId id) {
    const Op op = dag[id].op;
    if (op == Op::native) return dag[id].discrete;
    if (dag[id].type != Type::real || dag.is_exact(id) || switch_in(model, id)) return true;
    if (const auto node = presolve::as_linear(dag, id)) return !node->factor || dag.is_exact(*node->factor);
    return op == Op::variable || op == Op::abs || op == Op::min || op == Op::max || op == Op::select ||
           op == Op::element;
  });
}

void expose_choices(model::Model& model) {
  Dag& dag = model.dag;
  const std::vector<ExprId> nodes = used_nodes(model);
  const std::vector<std::uint8_t> pressure = pressures(model, nodes);
  model::Rewriter rewriter(dag, dag);
  rewriter.rewrite(nodes, [&](ExprId id) -> std::optional<ExprId> {
    const Op op = dag[id].op;
    if (dag[id].type != Type::real || dag[id].constant || !dag[id].total) return std::nullopt;
    if (const std::optional<std::size_t> place = switch_in(model, id)) {
      const ExprId factor = rewriter[dag.argument(id, *place)], other = rewriter[dag.argument(id, 1 - *place)];
      const ExprId is_on = dag[factor].type == Type::boolean ? factor : dag.le(dag.integer(1), factor);
      return dag.make(Op::select, {is_on, other, dag.integer(0)});
    }
    if ((op != Op::abs && op != Op::min && op != Op::max) || pressure[id] == (op == Op::min ? kUp : kDown))
      return std::nullopt;
    std::vector<ExprId> items;
    for (const ExprId argument : dag.arguments(id)) items.push_back(rewriter[argument]);
    if (op == Op::abs) items.push_back(dag.neg(items[0]));
    return extremum_by_choices(dag, std::move(items), op != Op::min);
  });
  for (model::Constraint& constraint : model.constraints) constraint.condition = rewriter[constraint.condition];
  if (model.objective) model.objective->expr = rewriter[model.objective->expr];
}

}  // namespace subdef::mixed

// From conditions to atoms. The numbers that atoms read are in operands.cpp.
#include "mixed/theory.hpp"

#include <algorithm>

#include "mixed/comparison.hpp"
#include "mixed/linear_comparison.hpp"
#include "mixed/whole_form.hpp"
#include "model/globals/global.hpp"
#include "model/rational.hpp"

namespace subdef::mixed {
namespace {

using namespace kernel;
using model::Dag;
using model::ExprId;
using model::Op;
using model::Type;

/// A table with real columns becomes the number of a row, and an `element` of each column.
ExprId index_rows(model::Model& model, ExprId constraint) {
  Dag& dag = model.dag;
  const model::Table& table = dag.table_of(constraint);
  const std::vector<ExprId> arguments(dag.items(constraint, 0).begin(), dag.items(constraint, 0).end());
  std::set<std::vector<ExprId>> seen;
  std::vector<std::vector<ExprId>> columns(table.columns);
  for (auto row = table.cells.begin(); row != table.cells.end(); row += std::ssize(columns)) {
    if (!seen.emplace(row, row + std::ssize(columns)).second) continue;
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i].push_back(row[static_cast<std::ptrdiff_t>(i)]);
  }
  if (seen.empty()) return Dag::kFalse;
  const model::VarId row = model.add_integer({0, std::ssize(seen) - 1});
  model.variables[row].auxiliary = true;
  std::vector<ExprId> matches;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    matches.push_back(dag.eq(arguments[i], dag.make(Op::element, {model.expr(row), dag.list(columns[i])})));
  }
  return dag.make(Op::all, matches);
}

/// A real in a set of integers is its own floor.
ExprId spell_out_membership(Dag& dag, ExprId membership) {
  constexpr std::uint64_t kMostListed = 16;
  const ExprId x = dag.argument(membership, 0);
  const domain::IntSet set = dag.set_of(membership);
  if (set.size() > kMostListed) {
    const ExprId whole = dag.make(Op::floor, {x});
    return dag.make(Op::all, {dag.eq(x, whole), dag.member(whole, set)});
  }
  std::vector<ExprId> ways;
  for (const std::int64_t value : set.values()) ways.push_back(dag.eq(x, dag.integer(value)));
  return dag.make(Op::any, ways);
}

}  // namespace

Theory::Theory(model::Model& model, Solver& solver, bool splits_disequalities)
    : model_(model),
      dag_(model.dag),
      solver_(solver),
      lowering_(model, solver, this),
      negation_(model.dag),
      variable_count_(model.variables.size()),
      splits_disequalities_(splits_disequalities) {}

bool Theory::load(const model::Stop& stop) {
  for (model::Constraint& constraint : model_.constraints) {
    const model::Node node = dag_[constraint.condition];
    if (node.op == Op::table && !node.discrete) constraint.condition = index_rows(model_, constraint.condition);
  }
  if (!lowering_.load(stop)) return false;
  for (model::VarId id = 0; id < variable_count_; ++id) {
    if (model_.variables[id].type == Type::real) add_operand(model_.expr(id));
  }
  if (const std::optional<model::Objective> goal = model_.objective) {
    const Operand value = dag_[goal->expr].type == Type::real ? tie_to_stand_in(kTrue, goal->expr)
                                                              : Operand{lowering_.defined_view(goal->expr)};
    objective_ = goal->maximize ? -value : value;
  }
  return serve_requests(stop);
}

void Theory::imply(Lit condition, ExprId node, bool truth) {
  requests_.push_back({truth ? Request::holds : Request::fails, condition, node, {}});
}

void Theory::define(ExprId node, View value, Lit defined) {
  requests_.push_back({Request::rounds, defined, node, value});
}

bool Theory::serve_requests(const model::Stop& stop) {
  while (!requests_.empty()) {
    for (const Request& request : std::exchange(requests_, {})) {
      if (stop.requested()) return false;
      if (request.kind == Request::rounds) {
        post_rounding(request.condition, request.node, request.value);
      } else if (request.kind == Request::link) {
        post_comparison(request.condition, request.node);
      } else {
        post(request.condition, request.node, request.kind == Request::holds);
      }
    }
  }
  return true;
}

void Theory::post(Lit condition, ExprId node, bool truth) {
  const Op op = dag_[node].op;
  if (solver_.is_false(condition)) return;
  if (op == Op::native) return post_native(condition, node, truth);
  if (!is_comparison(op)) {
    const ExprId formula = op == Op::member ? spell_out_membership(dag_, node) : decompose(dag_, node);
    return post_formula(condition, truth ? formula : dag_.logical_not(formula));
  }
  if (!truth) return post_true(condition, negation_.of(node));
  if (op == Op::ne && splits_disequalities_) {
    const ExprId a = dag_.argument(node, 0), b = dag_.argument(node, 1), below = dag_.lt(a, b);
    return post_formula(condition, dag_.make(Op::any, {below, dag_.lt(b, a)}));
  }
  comparisons_.push_back({condition, node});
  post_comparison(condition, node);
}

/// The lowering may take a comparison for a question that it has asked, so it sees only what is no plain comparison.
void Theory::post_true(Lit condition, ExprId formula) {
  is_comparison(dag_[formula].op) ? post(condition, formula, true) : post_formula(condition, formula);
}

void Theory::post_formula(Lit condition, ExprId formula) {
  if (!solver_.is_false(condition)) solver_.add_clause({~condition, lowering_.guarantee(formula)});
}

void Theory::post_comparison(Lit condition, ExprId comparison) {
  if (!is_comparison(dag_[comparison].op)) return post_formula(condition, comparison);
  use_operands_below(condition, comparison);
  if (post_linear(condition, comparison)) return;
  const interval::RoundUp rounding;
  numeric::Source source;
  source.conditions = {comparison};
  numeric::Tape tape = numeric::compile(model_, source);
  std::vector<Operand> operands;
  for (const numeric::Input& input : tape.inputs) operands.push_back(add_operand(input.expr));
  solver_.add<Comparison>(condition, std::move(tape), std::move(operands));
}

/// False unless it is a sum of operands whose numbers doubles can hold.
bool Theory::post_linear(Lit condition, ExprId comparison) {
  const Op op = dag_[comparison].op;
  if (op == Op::ne) return false;
  const presolve::LinearForm form = whole_difference(dag_, comparison);
  const Range constant = model::enclose(form.constant);
  if (!std::isfinite(constant.lower) || !std::isfinite(constant.upper)) return false;
  std::vector<LinearComparison::Term> terms;
  std::set<std::uint32_t> variables;
  for (const auto& [expr, coefficient] : form.entries) {
    const Range value = model::enclose(coefficient);
    if (!has_operand(expr) || value.lower != value.upper || value.lower == 0) return false;
    const Operand x = operand(expr);
    if (!solver_.is_fixed(x.view) && !variables.insert(x.view.variable()).second) return false;
    terms.push_back({std::fabs(value.lower), value.lower > 0 ? x : -x});
  }
  solver_.add<LinearComparison>(condition, terms, constant.lower, op == Op::lt);
  if (op != Op::eq) return true;
  for (LinearComparison::Term& term : terms) term.operand = -term.operand;
  solver_.add<LinearComparison>(condition, std::move(terms), -constant.upper, false);
  return true;
}

void Theory::post_native(Lit condition, ExprId node, bool truth) {
  const std::vector<ExprId> arguments(dag_.items(node, 0).begin(), dag_.items(node, 0).end());
  if (!truth) {
    // It is false anyway where an argument is undefined.
    std::vector<ExprId> ways;
    for (const ExprId argument : arguments) ways.push_back(negation_.undefined(argument));
    const Lit asked = solver_.add_boolean();
    solver_.add_clause({~condition, asked, lowering_.guarantee(dag_.make(Op::any, ways))});
    condition = asked;
  }
  std::vector<Operand> operands;
  for (const ExprId argument : arguments) {
    operands.push_back(dag_[argument].op == Op::variable ? add_operand(argument)
                                                         : tie_to_stand_in(condition, argument));
  }
  natives_.push_back({condition, node});
  solver_.add<NativeFilter>(condition, truth, dag_.native_of(node), std::move(operands));
}

void Theory::post_rounding(Lit defined, ExprId node, View value) {
  const Op op = dag_[node].op;
  const ExprId x = dag_.argument(node, 0);
  post_formula(~defined, negation_.undefined(x));
  if (op == Op::sign) {
    const ExprId zero = dag_.integer(0);
    post_true(both(defined, solver_.literal(at_least(value, 1))), dag_.lt(zero, x));
    post_true(both(defined, solver_.literal(at_most(value, -1))), dag_.lt(x, zero));
    post_true(both(defined, solver_.equals(value, 0)), dag_.eq(x, zero));
    return;
  }
  const ExprId whole = model_.expr(model_.add_integer(domain::IntSet::all()));
  model_.variables.back().auxiliary = true;
  operands_.emplace(whole, Operand{value});
  discrete_inputs_.push_back(value);
  const ExprId next = dag_.add(whole, dag_.integer(op == Op::floor ? 1 : -1));
  post_true(defined, op == Op::floor ? dag_.le(whole, x) : dag_.le(x, whole));
  post_true(defined, op == Op::floor ? dag_.lt(x, next) : dag_.lt(next, x));
}

Lit Theory::both(Lit a, Lit b) {
  if (solver_.is_true(a)) return b;
  const Lit joint = solver_.add_boolean();
  solver_.add_clause({~a, ~b, joint});
  solver_.add_clause({~joint, a});
  solver_.add_clause({~joint, b});
  return joint;
}

}  // namespace subdef::mixed

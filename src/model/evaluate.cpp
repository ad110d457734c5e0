#include "model/evaluate.hpp"

#include <algorithm>

#include "interval/rounding.hpp"
#include "model/valuation.hpp"

namespace subdef::model {
namespace {

using Form = Valuation::Value::Form;

Truth within_domain(const Valuation& values, const Variable& variable) {
  const Valuation::Value& value = values[variable.expr];
  if (variable.type != Type::real) return variable.values.contains(value.whole) ? Truth::yes : Truth::no;
  Truth within = Truth::yes;
  if (variable.lower) within = std::min(within, values.compare(Op::le, values[*variable.lower], value));
  if (variable.upper) within = std::min(within, values.compare(Op::le, value, values[*variable.upper]));
  return within;
}

std::optional<Range> range_of(const Valuation& values, ExprId id) {
  if (values[id].form == Form::undefined) return std::nullopt;
  return values.enclosure(values[id]).range();
}

Valuation evaluate_constant(const Dag& dag, ExprId constant) {
  Valuation values(dag, 0, nodes_below(dag, {&constant, 1}));
  values.compute();
  return values;
}

}  // namespace

struct Evaluator::State {
  const Model& model;
  Valuation values;
};

Evaluator::Evaluator(const Model& model, double eq_tolerance)
    : state_(new State{model, Valuation(model.dag, eq_tolerance)}) {}

Evaluator::~Evaluator() = default;

void Evaluator::load(const Solution& box) { load(box, {}); }

void Evaluator::load(const Solution& box, std::span<const Rational* const> reals) {
  const interval::RoundUp rounding;
  Valuation& values = state_->values;
  values.clear();
  for (VarId id = 0; id < state_->model.variables.size(); ++id) {
    const Variable& variable = state_->model.variables[id];
    if (variable.type != Type::real) {
      values[variable.expr] = Valuation::of_integer(box.integers[id]);
    } else if (id < reals.size() && reals[id] != nullptr) {
      values[variable.expr] = values.of_rational(reals[id]->value);
    } else {
      values[variable.expr] = values.of_range(box.reals[id]);
    }
  }
  values.compute();
}

Truth Evaluator::truth(ExprId condition) const { return Valuation::truth(state_->values[condition]); }

Truth Evaluator::verdict() const {
  const interval::RoundUp rounding;
  const Model& model = state_->model;
  Truth holds = Truth::yes;
  for (const Variable& variable : model.variables) holds = std::min(holds, within_domain(state_->values, variable));
  for (const Constraint& constraint : model.constraints) holds = std::min(holds, truth(constraint.condition));
  if (model.objective) {
    const Valuation::Value& value = state_->values[model.objective->expr];
    if (!value.defined) holds = std::min(holds, value.form == Form::undefined ? Truth::no : Truth::maybe);
  }
  return holds;
}

std::optional<Range> Evaluator::range(ExprId number) const {
  const interval::RoundUp rounding;
  return range_of(state_->values, number);
}

std::optional<std::int64_t> Evaluator::integer(ExprId number) const {
  const Valuation::Value& value = state_->values[number];
  return value.form == Form::integer ? std::optional(value.whole) : std::nullopt;
}

bool Evaluator::exact(ExprId number, Rational& value) const {
  if (!state_->values[number].is_exact()) return false;
  value = Rational(state_->values.exact(state_->values[number]));
  return true;
}

std::optional<Range> enclose_constant(const Dag& dag, ExprId constant) {
  if (dag.is_exact(constant)) return dag.enclosure(constant);
  const interval::RoundUp rounding;
  return range_of(evaluate_constant(dag, constant), constant);
}

Truth decide_constant(const Dag& dag, ExprId condition) {
  const interval::RoundUp rounding;
  return Valuation::truth(evaluate_constant(dag, condition)[condition]);
}

}  // namespace subdef::model

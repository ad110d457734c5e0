#include "api/own_types.hpp"

#include "api/own_network.hpp"
#include "interval/interval.hpp"

namespace subdef::detail {
namespace {

using interval::Interval;
using model::ExprId;
using model::Op;
using model::Type;

/// Restates the network's relation over the numbers that it now touches.
void post(ModelState& state) {
  model::Model& model = state.model;
  std::vector<ExprId> arguments;
  for (const model::VarId number : state.own->numbers()) arguments.push_back(model.expr(number));
  const Filter filter = [network = state.own](std::span<Range> ranges) {
    // An earlier statement of the relation, over fewer numbers, is no constraint any more.
    return ranges.size() != network->numbers().size() || network->filter(ranges, true).has_value();
  };
  const ExprId list = model.dag.list(arguments);
  model.constraints[state.own->constraint].condition =
      model.dag.make(Op::native, {list}, model.dag.add_native({"own types", filter}));
}

OwnNetwork& network_of(ModelState& state) {
  if (!state.own) {
    state.own = std::make_shared<OwnNetwork>();
    state.own->constraint = state.model.constraints.size();
    state.model.require(model::Dag::kTrue);
  }
  return *state.own;
}

model::VarId variable_for(model::Model& model, ExprId number) {
  if (model.dag[number].op == Op::variable) return static_cast<model::VarId>(model.dag[number].payload);
  const model::VarId variable =
      model.dag[number].type == Type::real ? model.add_real(Range{}) : model.add_integer(domain::IntSet::all());
  model.variables[variable].auxiliary = true;
  model.constraints.push_back({model.dag.eq(model.expr(variable), number), {}, true});
  return variable;
}

Range range_of(std::int64_t lower, std::int64_t upper) {
  const interval::RoundUp rounding;
  return hull(Interval::of_integer(lower), Interval::of_integer(upper)).range();
}

const std::any& value_in(const std::shared_ptr<const OwnValues>& values, OwnId id) {
  if (!values || values->model != id.model || id.index >= values->values.size())
    throw InputError("the answer has no value for this unknown");
  return values->values[id.index];
}

}  // namespace

OwnId add_own_unknown(Model& model, std::any initial, OwnType type) {
  ModelState& state = *Access::state(model);
  const std::size_t index = network_of(state).add_unknown(std::move(initial), type);
  if (index == 0) post(state);
  return {&state, index};
}

void add_own_filter(Model& model, const std::vector<OwnId>& unknowns, const std::vector<Expr>& numbers,
                    OwnFilter filter) {
  ModelState& state = *Access::state(model);
  std::vector<std::size_t> indices;
  for (const OwnId id : unknowns) {
    if (id.model != &state) throw InputError("the unknown belongs to another model");
    indices.push_back(id.index);
  }
  std::vector<ExprId> adopted;
  for (const Expr& number : numbers) adopted.push_back(adopt(state, number));
  std::vector<model::VarId> variables;
  for (const ExprId number : adopted) variables.push_back(variable_for(state.model, number));
  network_of(state).add_filter(std::move(indices), variables, std::move(filter));
  post(state);
}

const std::any& own_value(const Solution& solution, OwnId id) {
  return value_in(Access::own_values(solution.values), id);
}
const std::any& own_value(const Narrowing& narrowing, OwnId id) {
  return value_in(Access::own_values(narrowing.domains), id);
}

void add_own_values(const ModelState& state, const model::Solution& found, Solution& solution) {
  std::vector<Range> ranges;
  for (const model::VarId id : state.own->numbers()) {
    ranges.push_back(state.model.variables[id].type == Type::real ? found.reals[id]
                                                                  : range_of(found.integers[id], found.integers[id]));
  }
  if (!state.own->can_prove()) solution.proof = Proof::candidate;
  if (auto values = state.own->filter(ranges, true)) {
    Access::own_values(solution.values) = std::make_shared<OwnValues>(OwnValues{&state, std::move(*values)});
  }
}

void add_own_values(const ModelState& state, const model::Narrowing& found, Narrowing& narrowing) {
  if (found.status == Status::unsatisfiable) return;
  std::vector<Range> ranges;
  for (const model::VarId id : state.own->numbers()) {
    ranges.push_back(state.model.variables[id].type == Type::real
                         ? Range{found.reals[id].front().lower, found.reals[id].back().upper}
                         : range_of(found.integers[id].min(), found.integers[id].max()));
  }
  if (auto values = state.own->filter(ranges, false)) {
    Access::own_values(narrowing.domains) = std::make_shared<OwnValues>(OwnValues{&state, std::move(*values)});
    if (!state.own->can_prove()) narrowing.status = Status::unknown;
  } else {
    narrowing.status = Status::unsatisfiable;
    narrowing.domains = {};
  }
}

void limit_to_what_is_proved(const ModelState& state, Result& result) {
  if (state.own->can_prove() || result.status == Status::unsatisfiable) return;
  result.status = Status::unknown;
  result.notes.emplace_back("a type without 'split' gives candidates only");
  result.integer_objective.reset();
  if (!result.objective || !state.model.objective) return;
  if (state.model.objective->maximize) {
    result.objective->lower = -interval::kInfinity;
  } else {
    result.objective->upper = interval::kInfinity;
  }
}

}  // namespace subdef::detail

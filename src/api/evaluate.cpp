// The value of an expression in a solution.
#include <unordered_map>

#include "api/state.hpp"
#include "model/over_ranges.hpp"

namespace subdef {
namespace {

/// Where each variable below the expression stands in answers.
std::unordered_map<model::VarId, std::size_t> places_of(const model::Model& model, model::ExprId expr) {
  const auto is_at = [&](std::size_t place, model::VarId id) {
    return place < model.outputs.size() && model.outputs[place].expr == model.expr(id);
  };
  std::unordered_map<model::VarId, std::size_t> places;
  for (const model::VarId id : variables_below(model.dag, {&expr, 1})) {
    std::size_t place = is_at(id, id) ? id : 0;  // a model that was built lists its variables in order
    while (place < model.outputs.size() && !is_at(place, id)) ++place;
    places[id] = place;
  }
  return places;
}

}  // namespace

Value Model::evaluate(const Expr& expr, const Solution& solution) const {
  detail::ModelState scratch;
  const bool is_mine = detail::Access::state(expr) == state_;
  const model::Model& model = is_mine ? state_->model : scratch.model;
  const model::ExprId id = is_mine ? detail::Access::id(expr) : detail::adopt(scratch, expr);
  const auto places = places_of(model, id);
  const auto value_of = [&](model::VarId variable) -> const Value& {
    const std::size_t place = places.at(variable);
    const bool is_listed = place < solution.values.size() && place < model.outputs.size() &&
                           solution.values.name(place) == model.outputs[place].name;
    if (!is_listed) throw InputError("the solution has no value for a variable of this expression");
    return solution.values[place];
  };
  const auto integer = [&](model::VarId variable) -> domain::IntRange {
    const Value& value = value_of(variable);
    if (const auto* truth = std::get_if<bool>(&value)) return {*truth, *truth};
    if (const auto* whole = std::get_if<std::int64_t>(&value)) return {*whole, *whole};
    throw InputError("the solution has no number for a variable of this expression");
  };
  const auto real = [&](model::VarId variable) {
    if (const auto* range = std::get_if<Range>(&value_of(variable))) return *range;
    throw InputError("the solution has no number for a variable of this expression");
  };

  using Form = model::Valuation::Value::Form;
  const model::Valuation values = model::evaluate_over(model.dag, {&id, 1}, {integer, real});
  const model::Valuation::Value& value = values[id];
  const model::Type type = model.dag[id].type;
  if (value.form == Form::undefined || !value.defined)
    throw InputError("the expression may be undefined in this solution");
  if (type == model::Type::real) return values.enclosure(value).range();
  if (value.form == Form::rational) throw InputError("the integer does not fit 64 bits");
  if (value.form != Form::integer) throw InputError("the solution's ranges do not decide the expression");
  return type == model::Type::boolean ? Value(value.whole != 0) : Value(value.whole);
}

}  // namespace subdef

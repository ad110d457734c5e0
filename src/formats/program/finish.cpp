// From a draft to a model. Columns become the first variables, in their order.
#include <fmt/core.h>

#include <algorithm>

#include "formats/program/draft.hpp"
#include "model/rational.hpp"

namespace subdef::formats::program {

using model::Dag;
using model::Op;

model::Origin Draft::origin_of(Word place, bool is_named) {
  return {position_of(place), is_named ? model_.add_text(std::string(place)) : 0};
}

void Draft::declare_integer(const Column& column, Number lower, Number upper) {
  const std::optional<std::int64_t> least = whole_bound(dag(), lower, true), most = whole_bound(dag(), upper, false);
  if (!least || !most) fail(column.name, "a bound of this integer does not fit 64 bits");
  domain::IntSet values(*least, *most);
  if (column.is_binary) values = intersect(values, {0, 1});
  if (column.is_semicontinuous) values = unite(values, {0, 0});
  if (values.is_empty()) model_.constraints.push_back({Dag::kFalse, origin_of(column.name, false), true});
  model_.add_integer(values.is_empty() ? domain::IntSet(0, 0) : std::move(values));
}

void Draft::declare(const Column& column) {
  const Number zero{dag().integer(0)};
  Number lower = column.lower.value_or(zero), upper = column.upper.value_or(Number{zero.value, 1});
  if (lower.infinite > 0 || upper.infinite < 0)
    fail(column.name, "a bound of this column is infinite on the wrong side");
  if (column.is_integer) return declare_integer(column, lower, upper);
  if (column.is_semicontinuous && sign_of(lower.value) > 0) lower = zero;
  if (column.is_semicontinuous && sign_of(upper.value) < 0) upper = zero;
  const auto end = [](Number bound) { return bound.infinite != 0 ? std::nullopt : std::optional(bound.value); };
  const std::size_t before = model_.constraints.size();
  model_.add_real(end(lower), end(upper));
  if (model_.constraints.size() > before) model_.constraints.back().origin = origin_of(column.name, false);
}

void Draft::require_semicontinuous(int index) {
  const Column& column = columns[index];
  const ExprId x = model_.expr(index), zero = dag().integer(0), is_on = new_switch(model_);
  const model::Origin origin = origin_of(column.name, false);
  const ExprId within = between(dag(), column.lower.value_or(Number{zero}), x, column.upper);
  model_.constraints.push_back({dag().make(Op::any, {is_on, dag().eq(x, zero)}), origin, true});
  model_.constraints.push_back({dag().implies(is_on, within), origin, true});
}

ExprId Draft::sum_of(const Row& row) {
  std::vector<ExprId> parts;
  parts.reserve(row.terms.size() + 1);
  for (const Term& term : row.terms) {
    if (sign_of(term.coefficient) == 0) continue;
    ExprId factor = model_.expr(term.column);
    if (term.second_column != Term::kLinear) factor = dag().mul(factor, model_.expr(term.second_column));
    parts.push_back(dag().mul(term.coefficient, factor));
  }
  if (row.constant) parts.push_back(*row.constant);
  poller_.count(1 + parts.size());
  return parts.empty() ? dag().integer(0) : dag().make(Op::add, parts);
}

void Draft::require(const Row& row) {
  ExprId condition = between(dag(), row.lower, sum_of(row), row.upper);
  if (const std::optional<Indicator>& indicator = row.indicator) {
    const model::Variable& variable = model_.variables[indicator->column];
    if (variable.type == model::Type::real || variable.values.min() < 0 || variable.values.max() > 1) {
      fail(indicator->place, fmt::format("the indicator '{}' must be binary", columns[indicator->column].name));
    }
    const ExprId is_set = dag().eq(variable.expr, dag().integer(indicator->value));
    const ExprId forward =
        indicator->tie == Indicator::Tie::follows_from_row ? Dag::kTrue : dag().implies(is_set, condition);
    const ExprId back = indicator->tie == Indicator::Tie::implies_row ? Dag::kTrue : dag().implies(condition, is_set);
    condition = dag().make(Op::all, {forward, back});
  }
  if (condition != Dag::kTrue) model_.require(condition, origin_of(row.place, row.is_named));
}

void Draft::require(OrderedSet& set) {
  auto& members = set.members;
  const auto is_lighter = [&](const OrderedSet::Member& a, const OrderedSet::Member& b) {
    return exact_value(dag(), a.weight) < exact_value(dag(), b.weight);
  };
  std::stable_sort(members.begin(), members.end(), is_lighter);
  const int size = static_cast<int>(members.size());
  for (int i = 1; i < size && set.order > 1; ++i) {
    if (is_lighter(members[i - 1], members[i])) continue;
    note(members[i].place, "weights", "members of equal weight are taken in the order in which they are written");
  }
  if (size <= set.order) return;
  const model::Origin origin = origin_of(set.place, set.is_named);
  std::vector<ExprId> variables;
  for (const OrderedSet::Member& member : members) variables.push_back(model_.expr(member.column));
  model_.require(ordered_set(model_, variables, set.order), origin);
  poller_.count(members.size());
}

void Draft::finish() {
  model_.variables.reserve(columns.size());
  model_.outputs.reserve(columns.size());
  for (const Column& column : columns) {
    declare(column);
    model_.show(std::string(column.name), model_.variables.back().expr);
    poller_.count();
  }
  for (int index = 0; index < std::ssize(columns); ++index) {
    if (columns[index].is_semicontinuous && !columns[index].is_integer) require_semicontinuous(index);
  }
  for (const Row& row : rows) require(row);
  for (OrderedSet& set : sets) require(set);
  if (objective) model_.objective = model::Objective{sum_of(*objective), maximize};
}

}  // namespace subdef::formats::program

// Numbers. Conditions are in valuation_conditions.cpp.
#include "model/valuation.hpp"

#include <algorithm>

#include "model/enclosure.hpp"
#include "model/exact.hpp"

namespace subdef::model {

using interval::Interval;
using Form = Valuation::Value::Form;

Valuation::Valuation(const Dag& dag, double eq_tolerance, std::vector<ExprId> only)
    : dag_(dag),
      eq_tolerance_(eq_tolerance),
      only_(std::move(only)),
      values_(only_.empty() ? dag.size() : only_.size()) {}

std::size_t Valuation::slot(ExprId id) const {
  return only_.empty() ? id : std::lower_bound(only_.begin(), only_.end(), id) - only_.begin();
}

void Valuation::compute() {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const ExprId id = only_.empty() ? static_cast<ExprId>(i) : only_[i];
    if (dag_[id].op != Op::variable) values_[i] = evaluate(id);
  }
}

Valuation::Value Valuation::of_rational(mpq_class value) {
  if (const auto whole = to_integer(value)) return of_integer(*whole);
  const Range range = pool_.emplace_back(std::move(value)).enclosure;
  return {Form::rational, true, std::ssize(pool_) - 1, range};
}

Valuation::Value Valuation::of_range(Range range, bool defined) {
  if (defined && range.lower == range.upper && std::isfinite(range.lower)) return of_rational(range.lower);
  return {Form::range, defined, 0, range};
}

mpq_class Valuation::exact(const Value& value) const {
  if (value.form == Form::integer) return static_cast<long>(value.whole);
  return value.whole >= 0 ? pool_[value.whole].value : dag_.rational_of(static_cast<ExprId>(-value.whole)).value;
}

Interval Valuation::enclosure(const Value& value) const {
  if (value.form == Form::undefined) return Interval::empty();
  return value.form == Form::integer ? Interval::of_integer(value.whole) : Interval(value.range);
}

Truth Valuation::truth(const Value& value) {
  if (value.form == Form::range) return Truth::maybe;
  return value.form == Form::integer && value.whole != 0 ? Truth::yes : Truth::no;
}

Valuation::Value Valuation::evaluate(ExprId id) {
  const Node& node = dag_[id];
  switch (node.op) {
    case Op::integer:
      return of_integer(node.payload);
    case Op::rational:
      if (const auto whole = to_integer(dag_.rational_of(id).value)) return of_integer(*whole);
      return {Form::rational, true, -static_cast<std::int64_t>(id), dag_.enclosure(id)};  // stays in the DAG
    case Op::uncertain:
    case Op::pi:
      return of_range(dag_.enclosure(id));
    case Op::list:
      return {};
    case Op::element:
      return element(id);
    case Op::select: {
      const Truth test = truth((*this)[dag_.argument(id, 0)]);
      const Value& then = (*this)[dag_.argument(id, 1)];
      const Value& otherwise = (*this)[dag_.argument(id, 2)];
      return test == Truth::maybe ? either(then, otherwise) : test == Truth::yes ? then : otherwise;
    }
    default:
      break;
  }
  if (is_arithmetic(node.op)) return arithmetic(id);
  const Truth holds = condition(id);
  return holds == Truth::maybe ? of_range({0, 1}) : of_integer(holds == Truth::yes);
}

Valuation::Value Valuation::arithmetic(ExprId id) {
  const Node& node = dag_[id];
  const std::span<const ExprId> arguments = dag_.arguments(id);
  bool exact_arguments = true;
  bool defined = true;
  integers_.clear();
  for (const ExprId argument : arguments) {
    const Value& value = (*this)[argument];
    if (value.form == Form::undefined) return {};
    if (value.form == Form::integer) integers_.push_back(value.whole);
    exact_arguments = exact_arguments && value.is_exact();
    defined = defined && value.defined;
  }
  if (integers_.size() == arguments.size()) {
    if (const auto result = apply_to_integers(node.op, integers_, node.payload)) return of_integer(*result);
  }
  if (exact_arguments) {
    std::vector<mpq_class> fractions;
    fractions.reserve(arguments.size());
    for (const ExprId argument : arguments) fractions.push_back(exact((*this)[argument]));
    if (auto result = apply_to_rationals(node.op, fractions, node.payload)) return of_rational(std::move(*result));
  }
  intervals_.clear();
  for (const ExprId argument : arguments) intervals_.push_back(enclosure((*this)[argument]));
  const Enclosure result = apply_to_intervals(node.op, intervals_, node.payload);
  return result.range.is_empty() ? Value{} : of_range(result.range.range(), defined && result.defined);
}

Valuation::Value Valuation::either(const Value& a, const Value& b) const {
  if (a.form == b.form && a.form != Form::range && a.whole == b.whole) return a;
  return {Form::range, a.defined && b.defined, 0, hull(enclosure(a), enclosure(b)).range()};
}

Valuation::Value Valuation::element(ExprId id) const {
  const Value missing = dag_[id].type == Type::boolean ? of_integer(0) : Value{};
  const Value& index = (*this)[dag_.argument(id, 0)];
  const std::span<const ExprId> items = dag_.items(id, 1);
  const std::int64_t first = dag_[id].payload;
  if (index.form == Form::integer) {
    const __int128 offset = __int128{index.whole} - first;
    return offset >= 0 && offset < std::ssize(items) ? (*this)[items[static_cast<std::size_t>(offset)]] : missing;
  }
  if (index.form != Form::range) return missing;

  const Interval offsets = enclosure(index) - Interval::of_integer(first);
  std::optional<Value> result;
  if (!index.defined || offsets.lower() < 0 || offsets.upper() >= static_cast<double>(items.size())) result = missing;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (offsets.contains(static_cast<double>(i)))
      result = result ? either(*result, (*this)[items[i]]) : (*this)[items[i]];
  }
  return result.value_or(missing);
}

}  // namespace subdef::model

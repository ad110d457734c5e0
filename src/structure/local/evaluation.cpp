// What each node is under the current assignment, and for a Boolean how far it is from flipping. The distance gives
// search a slope to follow where a bare true or false would be flat.
#include <algorithm>

#include "model/exact.hpp"
#include "structure/local/violations.hpp"

namespace subdef::structure {

using model::ExprId;
using model::Op;

Violations::State Violations::truth(bool holds, Wide distance) {
  return {holds, static_cast<std::int64_t>(std::clamp<Wide>(distance, 1, Wide{1} << 62))};
}

Violations::State Violations::evaluate(ExprId id) {
  const model::Node& node = dag_[id];
  if (links_[id].is_opaque) return evaluate_opaque(id);
  if (links_[id].tally != 0) {
    const Tally& tally = tallies_[links_[id].tally - 1];
    if (node.op == Op::all_different) return truth(tally.sum + tally.undefined == 0, tally.sum + tally.undefined);
    if (tally.unset != 0) return {};
    const bool fits = tally.undefined == 0 && tally.sum >= domain::kMinInt && tally.sum <= domain::kMaxInt;
    return fits ? State{static_cast<std::int64_t>(tally.sum), 1} : State{0, kUndefined};
  }
  switch (node.op) {
    case Op::integer:
      return {node.payload, 1};
    case Op::all:
    case Op::any:
      return evaluate_connective(id);
    case Op::select:
    case Op::element: {
      const State choice = states_[dag_.argument(id, 0)];
      if (choice.distance == kUnset) return {};
      if (node.op == Op::select) return states_[dag_.argument(id, choice.value != 0 ? 1 : 2)];
      const Wide offset = Wide{choice.value} - node.payload;
      const auto items = dag_.items(id, 1);
      if (choice.distance > 0 && offset >= 0 && offset < std::ssize(items))
        return states_[items[static_cast<std::size_t>(offset)]];
      return {0, node.type == model::Type::boolean ? 1 : kUndefined};
    }
    default:
      return evaluate_strictly(id);
  }
}

Violations::State Violations::evaluate_strictly(ExprId id) {
  const model::Node& node = dag_[id];
  operands_.clear();
  std::int64_t worst = 1;
  for (const ExprId operand : node.op == Op::table ? dag_.items(id, 0) : dag_.arguments(id)) {
    operands_.push_back(states_[operand].value);
    worst = std::min(worst, states_[operand].distance);
  }
  if (worst < 0) return {0, worst == kUndefined && node.type == model::Type::boolean ? 1 : worst};
  if (node.op == Op::table) return evaluate_table(id);
  if (node.op == Op::logical_not) return {1 - operands_[0], states_[dag_.argument(id, 0)].distance};
  if (node.op == Op::member) {
    Wide nearest = domain::kMaxInt;
    for (const domain::IntRange range : dag_.set_of(id).ranges()) {
      nearest =
          std::min(nearest, std::max({Wide{range.lower} - operands_[0], Wide{operands_[0]} - range.upper, Wide{0}}));
    }
    return truth(nearest == 0, nearest);
  }
  if (!is_comparison(node.op)) {
    const std::optional<std::int64_t> value = model::apply_to_integers(node.op, operands_, node.payload);
    return value ? State{*value, 1} : State{0, kUndefined};
  }
  const Wide excess = Wide{operands_[0]} - operands_[1] + (node.op == Op::lt);
  if (node.op == Op::le || node.op == Op::lt) return truth(excess <= 0, excess <= 0 ? 1 - excess : excess);
  return truth((excess == 0) == (node.op == Op::eq), std::max(excess, -excess));
}

Violations::State Violations::evaluate_connective(ExprId id) const {
  const bool decisive = dag_[id].op == Op::any;
  Wide to_undo = 0, nearest = domain::kMaxInt;
  bool is_open = false;
  for (const ExprId part : dag_.arguments(id)) {
    const State state = states_[part];
    if (state.distance == kUnset) {
      is_open = true;
    } else if ((state.value != 0) == decisive) {
      to_undo += state.distance;
    } else {
      nearest = std::min<Wide>(nearest, state.distance);
    }
  }
  return to_undo > 0 ? truth(decisive, to_undo) : is_open ? State{} : truth(!decisive, nearest);
}

Violations::State Violations::evaluate_table(ExprId id) {
  const model::Table& table = dag_.table_of(id);
  std::size_t nearest = table.columns + 1;
  for (std::size_t row = 0; row < table.rows() && nearest > 0; ++row, ++work_) {
    std::size_t differences = 0;
    for (std::size_t i = 0; i < table.columns; ++i)
      differences += dag_.as_integer(table.cells[row * table.columns + i]) != operands_[i];
    nearest = std::min(nearest, differences);
  }
  return truth(nearest == 0, nearest);
}

Violations::State Violations::evaluate_opaque(ExprId id) {
  Formula& formula = opaque_.at(id);
  const auto has_value = [&](model::VarId variable) { return is_set(variable); };
  if (!std::all_of(formula.variables().begin(), formula.variables().end(), has_value)) return {};
  work_ += 10 * formula.size();
  const Formula::Value& result = formula.evaluate([&](model::VarId v) { return domain::IntRange{value(v), value(v)}; });
  if (result.form != Formula::Value::Form::integer) return {0, dag_[id].type == model::Type::boolean ? 1 : kUndefined};
  if (!is_comparison(dag_[id].op) || result.whole != 0) return {result.whole, 1};
  const auto near = [&](std::size_t side) {
    const Formula::Value& number = formula[dag_.argument(id, side)];
    return number.form == Formula::Value::Form::integer ? static_cast<double>(number.whole) : number.range.lower;
  };
  const double gap = std::abs(near(0) - near(1));
  return truth(false, gap < 1e18 ? static_cast<Wide>(gap + 1) : 1);
}

}  // namespace subdef::structure

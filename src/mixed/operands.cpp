// The kernel variables behind the numbers that atoms read.
#include <algorithm>
#include <unordered_set>

#include "kernel/planted_check.hpp"
#include "mixed/theory.hpp"

namespace subdef::mixed {
namespace {

using namespace kernel;
using model::ExprId;
using model::Op;
using model::Type;

bool is_real_choice(const model::Node& node) {
  return node.type == Type::real && (node.op == Op::select || node.op == Op::element);
}

/// An exact constant between two doubles lies in the gap that one of them is in.
std::int64_t cell_of_constant(Range enclosure) {
  const std::int64_t below = cell_of(enclosure.lower);
  return below % 2 != 0 ? below : cell_of(enclosure.upper);
}

}  // namespace

bool Theory::is_operand(ExprId id) const {
  const Op op = dag_[id].op;
  if (op == Op::floor || op == Op::ceil || op == Op::sign)
    return !dag_[id].constant && dag_[dag_.argument(id, 0)].type == Type::real;
  return op == Op::variable || op == Op::quotient || op == Op::remainder || op == Op::int_pow || op >= Op::select;
}

std::optional<ExprId> Theory::chosen(ExprId choice) const {
  const View index = selector(choice);
  if (!solver_.is_fixed(index)) return std::nullopt;
  if (dag_[choice].op == Op::select) return dag_.argument(choice, solver_.lower(index) != 0 ? 1 : 2);
  const Wide offset = Wide{solver_.lower(index)} - dag_[choice].payload;
  const std::span<const ExprId> items = dag_.items(choice, 1);
  if (offset < 0 || offset >= std::ssize(items)) return std::nullopt;
  return items[static_cast<std::size_t>(offset)];
}

/// Under the condition, every operand of the root's arithmetic is defined.
void Theory::use_operands_below(Lit condition, ExprId root) {
  std::vector<ExprId> open(dag_.arguments(root).begin(), dag_.arguments(root).end());
  std::unordered_set<ExprId> seen;
  while (!open.empty()) {
    const ExprId id = open.back();
    open.pop_back();
    if (!seen.insert(id).second) continue;
    if (!is_operand(id)) {
      open.insert(open.end(), dag_.arguments(id).begin(), dag_.arguments(id).end());
      continue;
    }
    add_operand(id);
    if (dag_[id].total || !used_.emplace(condition.code, id).second) continue;
    if (is_real_choice(dag_[id])) {
      use_choice(condition, id);
    } else {
      solver_.add_clause({~condition, lowering_.defined(id)});
    }
  }
}

Operand Theory::add_operand(ExprId id) {
  if (const auto found = operands_.find(id); found != operands_.end()) return found->second;
  if (is_real_choice(dag_[id])) {
    add_choice(id);
  } else if (dag_[id].type == Type::real) {
    const Range bounds = model_.variables[dag_[id].payload].bounds;
    operands_.emplace(id, Operand{solver_.add_continuous(cell_of(bounds.lower), cell_of(bounds.upper)), true});
    if (solver_.planted() && dag_[id].payload < std::ssize(lowering_.planted()->reals)) {
      const std::int64_t cell = cell_of_constant(lowering_.planted()->reals[dag_[id].payload]);
      solver_.planted()->plant(at_least(operand(id).view, cell));
      solver_.planted()->plant(at_most(operand(id).view, cell));
    }
  } else {
    discrete_inputs_.push_back(lowering_.view(id));
    operands_.emplace(id, Operand{discrete_inputs_.back()});
  }
  return operands_.at(id);
}

/// Equal reals lie in one cell, so the integer propagators of `element` serve.
void Theory::add_choice(ExprId id) {
  Choice choice;
  const View index = lowering_.view(dag_.argument(id, 0));
  if (dag_[id].op == Op::select) {
    const Lit test = lowering_.literal(dag_.argument(id, 0));
    choice = {{test, ~test}, {dag_.argument(id, 1), dag_.argument(id, 2)}};
  } else {
    const std::int64_t first = dag_[id].payload;
    const domain::IntSet range(first, first + std::ssize(dag_.items(id, 1)) - 1);
    const Lit inside = discrete::membership(solver_, index, range);
    if (inside == kTrue) solver_.encode_values(index);
    for (const std::int64_t value : intersect(solver_.domain(index), range).values()) {
      choice.picks.push_back(solver_.equals(index, value));
      choice.items.push_back(dag_.items(id, 1)[value - first]);
    }
    if (inside != kTrue) {
      choice.picks.push_back(~inside);
      choice.items.push_back(choice.items.empty() ? dag_.integer(0) : choice.items.front());
    }
  }

  std::vector<std::int64_t> cells;
  for (const ExprId item : choice.items) {
    if (dag_.is_exact(item)) cells.push_back(cell_of_constant(dag_.enclosure(item)));
  }
  const Outline::Recording not_over_cells(solver_.outline(), false);
  View value;
  if (solver_.infeasible()) {
    value = solver_.constant(0);
  } else if (cells.size() == choice.items.size()) {
    value = solver_.add_integer(domain::IntSet::of_values(cells));
    discrete::post_lookup(solver_, value, choice.picks, cells);
  } else {
    std::vector<View> items;
    for (const ExprId item : choice.items) {
      items.push_back(dag_.is_exact(item) ? solver_.constant(cell_of_constant(dag_.enclosure(item)))
                      : dag_[item].total  ? tie_to_stand_in(kTrue, item).view
                                          : operand(stand_in(item)).view);
    }
    value = solver_.add_continuous(-kLastCell, kLastCell);
    discrete::post_element(solver_, value, choice.picks, items);
  }
  operands_.emplace(id, Operand{value, true});
  selectors_.emplace(id, index);
  discrete_inputs_.push_back(index);
  choices_.emplace(id, std::move(choice));
}

void Theory::use_choice(Lit condition, ExprId id) {
  if (dag_[id].op == Op::element) {
    const std::int64_t first = dag_[id].payload;
    post_formula(condition, dag_.member(dag_.argument(id, 0), {first, first + std::ssize(dag_.items(id, 1)) - 1}));
  }
  const Choice& choice = choices_.at(id);
  for (std::size_t i = 0; i < choice.items.size(); ++i) {
    if (!dag_[choice.items[i]].total) tie_to_stand_in(both(condition, choice.picks[i]), choice.items[i]);
  }
}

/// A real variable for the number's value. Only propagation sees it: the numeric solver gets the number itself.
ExprId Theory::stand_in(ExprId number) {
  if (dag_[number].op == Op::variable && dag_[number].type == Type::real) return number;
  if (!stand_ins_.contains(number)) {
    stand_ins_.emplace(number, model_.expr(model_.add_real(Range{})));
    model_.variables.back().auxiliary = true;
    add_operand(stand_ins_.at(number));
  }
  return stand_ins_.at(number);
}

Operand Theory::tie_to_stand_in(Lit condition, ExprId number) {
  const ExprId variable = stand_in(number);
  if (variable != number && tied_.emplace(condition.code, number).second) {
    requests_.push_back({Request::link, condition, dag_.eq(variable, number), {}});
  }
  return add_operand(variable);
}

}  // namespace subdef::mixed

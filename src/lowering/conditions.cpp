// Conditions: their literals, and the links between a literal and what it stands for.
#include <algorithm>

#include "kernel/wide.hpp"
#include "lowering/lowering.hpp"

namespace subdef::lowering {

using namespace kernel;
using model::Op;
using model::Type;

void Lowering::lower_condition(ExprId id) {
  const Op op = dag_[id].op;
  Lowered& lowered = nodes_[id];
  std::optional<Lit> exact;
  if (has_real_argument(id) || is_global(op)) {
    lowered.literal = solver_.add_boolean();
  } else if (op == Op::integer) {
    exact = dag_[id].payload != 0 ? kTrue : kFalse;
  } else if (op == Op::logical_not) {
    lowered.literal = ~nodes_[dag_.argument(id, 0)].literal;
  } else if (op == Op::all || op == Op::any) {
    lowered.literal = lower_connective(id);
  } else if (op == Op::member) {
    const Lit inside = discrete::membership(solver_, view_of(dag_.argument(id, 0)), dag_.set_of(id));
    exact = conjunction({inside, all_defined(dag_.arguments(id))});
  } else if (!is_comparison(op)) {
    exact = lower_boolean_choice(id);
  } else if (const std::optional<Lit> holds = comparison_literal(id)) {
    const Lit defined = all_defined(dag_.arguments(id));
    exact = defined == kTrue ? *holds : conjunction({*holds, defined});
  } else {
    lowered.literal = solver_.add_boolean();
  }
  if (exact) {
    lowered.literal = *exact;
    lowered.linked = 3;
  }
}

/// A connective with one open part shares that part's literal.
Lit Lowering::lower_connective(ExprId id) {
  const Lit neutral = dag_[id].op == Op::all ? kTrue : kFalse;
  Lit only = neutral;
  bool several = false;
  for (const ExprId part : dag_.arguments(id)) {
    const Lit literal = nodes_[part].literal;
    if (literal == ~neutral) return literal;
    if (literal == neutral || literal == only) continue;
    several = only != neutral;
    if (!several) only = literal;
  }
  return several ? solver_.add_boolean() : only;
}

/// The literal of a comparison that speaks of one variable at most.
std::optional<Lit> Lowering::comparison_literal(ExprId id) {
  const ExprId left = dag_.argument(id, 0), right = dag_.argument(id, 1);
  if (nodes_[left].terms + nodes_[right].terms > 16) return std::nullopt;
  Sum sum = difference(id);
  discrete::normalize(solver_, sum);
  if (sum.integers.size() + sum.booleans.size() > 1) return std::nullopt;

  const Op op = dag_[id].op;
  const bool is_order = op == Op::le || op == Op::lt;
  const auto holds = [&](Wide value) { return is_order ? value <= 0 : (value == 0) == (op == Op::eq); };
  if (sum.integers.empty()) {
    const discrete::BooleanTerm term = sum.booleans.empty() ? discrete::BooleanTerm{0, kTrue} : sum.booleans[0];
    const bool if_false = holds(sum.constant), if_true = holds(sum.constant + term.coefficient);
    if (if_false == if_true) return if_true ? kTrue : kFalse;
    return if_true ? term.literal : ~term.literal;
  }
  const auto [coefficient, x] = sum.integers[0];
  const Wide value = floor_div<Wide>(-sum.constant, coefficient);
  if (magnitude(value) >= kMaxInt) return std::nullopt;
  if (is_order) return solver_.literal(at_most(x, static_cast<std::int64_t>(value)));
  const Lit equal = value * coefficient == -sum.constant ? solver_.equals(x, static_cast<std::int64_t>(value)) : kFalse;
  return op == Op::eq ? equal : ~equal;
}

Lit Lowering::lower_boolean_choice(ExprId id) {
  std::vector<ExprId> items;
  Lit defined = kTrue;
  const std::vector<Lit> choices = choices_of(id, items, defined);
  if (choices.empty()) return kFalse;
  const Lit result = solver_.add_boolean();
  std::vector<Lit> can_be_true{~result}, can_be_false{result};
  for (std::size_t i = 0; i < choices.size(); ++i) {
    const Lit item = exact_literal(items[i]);
    solver_.add_clause({~choices[i], ~item, result});
    solver_.add_clause({~choices[i], item, ~result});
    if (!solver_.is_false(item)) can_be_true.push_back(choices[i]);
    if (!solver_.is_true(item)) can_be_false.push_back(choices[i]);
  }
  if (can_be_true.size() <= choices.size()) solver_.add_clause(can_be_true);
  if (can_be_false.size() <= choices.size()) solver_.add_clause(can_be_false);
  return conjunction({result, defined});
}

/// Asks that the node have this truth whenever its literal has.
void Lowering::demand(ExprId id, bool truth) {
  const std::uint8_t bit = truth ? 2 : 1;
  if ((nodes_[id].linked & bit) != 0) return;
  nodes_[id].linked |= bit;
  demands_.push_back({id, truth});
}

Lit Lowering::exact_literal(ExprId id) {
  demand(id, true);
  demand(id, false);
  return nodes_[id].literal;
}

/// If the condition is true, the node has this truth. Its operands are lowered.
void Lowering::imply(Lit condition, ExprId id, bool truth) {
  const Op op = dag_[id].op;
  if (solver_.is_false(condition)) return;
  if (solver_.is_true(condition)) condition = kTrue;
  if (has_real_argument(id)) {
    extension_->imply(condition, id, truth);
  } else if (op == Op::logical_not) {
    demand(dag_.argument(id, 0), !truth);
  } else if (op == Op::all || op == Op::any) {
    imply_connective(condition, id, truth);
  } else if (is_comparison(op)) {
    imply_comparison(narrow_to_defined(condition, id, truth), id, truth);
  } else if (op == Op::member) {
    condition = narrow_to_defined(condition, id, truth);
    const ExprId x = dag_.argument(id, 0);
    if (condition == kTrue && truth) return restrict(affine_of(x), dag_.set_of(id));
    const Lit inside = discrete::membership(solver_, view_of(x), dag_.set_of(id));
    solver_.add_clause({~condition, truth ? inside : ~inside});
  } else if (op == Op::native) {
    condition = narrow_to_defined(condition, id, truth);
    discrete::post_filter(solver_, dag_.native_of(id).filter, views_of(dag_.items(id, 0)), condition, truth);
  } else if (condition == kTrue && truth) {
    narrow_to_defined(condition, id, truth);
    globals_.push_back(id);
  } else {
    condition = narrow_to_defined(condition, id, truth);
    solver_.add_clause({~condition, decomposition_literal(id, truth)});
  }
}

/// A true relation has defined arguments, and a false one need only fail where it has.
Lit Lowering::narrow_to_defined(Lit condition, ExprId id, bool truth) {
  const Lit defined = all_defined(dag_.arguments(id));
  if (defined == kTrue) return condition;
  if (!truth) return conjunction({condition, defined});
  solver_.add_clause({~condition, defined});
  return condition;
}

void Lowering::imply_connective(Lit condition, ExprId id, bool truth) {
  const bool needs_every_part = (dag_[id].op == Op::all) == truth;
  clause_.assign(1, ~condition);
  for (const ExprId part : dag_.arguments(id)) {
    demand(part, truth);
    clause_.push_back(truth ? nodes_[part].literal : ~nodes_[part].literal);
    if (needs_every_part) solver_.add_clause({~condition, clause_.back()});
  }
  if (!needs_every_part) solver_.add_clause(clause_);
}

void Lowering::imply_comparison(Lit condition, ExprId id, bool truth) {
  const Op op = dag_[id].op;
  Sum sum = difference(id);
  if (op == Op::le || op == Op::lt) {
    if (!truth) {
      sum = discrete::negated(std::move(sum));
      ++sum.constant;
    }
    return arithmetic_.post_at_most_zero(std::move(sum), condition);
  }
  if ((op == Op::eq) == truth) return post_equation(std::move(sum), condition);

  discrete::normalize(solver_, sum);
  const std::vector<Term>& terms = sum.integers;
  const auto is_moderate = [this](Term term) {
    return std::max(solver_.upper(term.view), -solver_.lower(term.view)) < 1 << 30;
  };
  if (condition == kTrue && terms.size() == 2 && sum.booleans.empty() && sum.constant == 0 &&
      terms[0].coefficient == terms[1].coefficient && (terms[0].view.side + terms[1].view.side) % 2 == 1 &&
      is_moderate(terms[0]) && is_moderate(terms[1])) {
    disequalities_.emplace_back(terms[0].view.variable(), terms[1].view.variable());
  } else {
    arithmetic_.post_nonzero(std::move(sum), condition);
  }
}

/// In `a or comparison`, the comparison needs no literal of its own: `not a` serves.
bool Lowering::enforce_as_implication(ExprId id) {
  if (dag_[id].arity != 2) return false;
  const auto inside = [this](ExprId part) {
    return dag_[part].op == Op::logical_not && !dag_[part].discrete ? dag_.argument(part, 0) : part;
  };
  const auto is_fresh_comparison = [&](ExprId part) {
    return is_comparison(dag_[inside(part)].op) && !nodes_[inside(part)].done;
  };
  const std::size_t chosen = is_fresh_comparison(dag_.argument(id, 1)) ? 1 : 0;
  const ExprId comparison = dag_.argument(id, chosen), other = dag_.argument(id, 1 - chosen);
  if (!is_fresh_comparison(comparison)) return false;
  lower(other);
  demand(other, true);
  lower_operands(inside(comparison));
  imply(~nodes_[other].literal, inside(comparison), inside(comparison) == comparison);
  return true;
}

Lit Lowering::conjunction(std::vector<Lit> parts) {
  std::erase_if(parts, [this](Lit part) { return solver_.is_true(part); });
  if (std::any_of(parts.begin(), parts.end(), [this](Lit part) { return solver_.is_false(part); })) return kFalse;
  if (parts.size() <= 1) return parts.empty() ? kTrue : parts[0];
  const Lit all = solver_.add_boolean();
  for (Lit& part : parts) {
    solver_.add_clause({~all, part});
    part = ~part;
  }
  parts.push_back(all);
  solver_.add_clause(parts);
  return all;
}

/// Lists stand for their items.
Lit Lowering::all_defined(std::span<const ExprId> ids) {
  std::vector<Lit> parts;
  for (const ExprId id : ids) {
    if (dag_[id].total) continue;
    parts.push_back(dag_[id].type == Type::list ? all_defined(dag_.arguments(id)) : nodes_[id].literal);
  }
  return parts.empty() ? kTrue : conjunction(std::move(parts));
}

}  // namespace subdef::lowering

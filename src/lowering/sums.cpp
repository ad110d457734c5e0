// Linear expressions. A sum stays open, and is spliced into its users, until one of them needs it as a variable.
#include <algorithm>

#include "discrete/arithmetic/extended.hpp"
#include "lowering/lowering.hpp"
#include "presolve/terms.hpp"

namespace subdef::lowering {

using namespace kernel;
using discrete::kHuge;
using domain::IntSet;
using model::Op;
using model::Type;

bool Lowering::is_linear(ExprId id) const {
  const std::optional<presolve::LinearNode> node = presolve::as_linear(dag_, id);
  return node && !node->divides && (!node->factor || dag_.as_integer(*node->factor));
}

void Lowering::open_sum(ExprId id) {
  // A shared sum of more terms gets a variable. That is smaller, but hides its terms from the sums that use it.
  constexpr int kMaxCopiedTerms = 8;
  constexpr float kMaxScale = 0x1.fp62F;  // short of 2^63 by more than rounding can lose
  const presolve::LinearNode node = *presolve::as_linear(dag_, id);
  const std::span<const ExprId> parts = node.parts;
  const float factor = node.factor ? static_cast<float>(magnitude(dag_[*node.factor].payload)) : 1;
  int terms = 0;
  float scale = 1;
  for (const ExprId part : parts) {
    Lowered& operand = nodes_[part];
    const bool may_overflow = factor > 1 && operand.scale * factor > kMaxScale;
    // Splicing a long sum into many users would make the model grow faster than its text.
    if (operand.open && (may_overflow || (operand.used && operand.terms > kMaxCopiedTerms))) affine_of(part);
    operand.used = true;
    terms = std::min(terms + operand.terms, 255);
    scale = std::max(scale, operand.scale * factor);
  }
  Lowered& lowered = nodes_[id];
  lowered.open = true;
  lowered.terms = static_cast<std::uint8_t>(terms);
  lowered.scale = scale;
  lowered.literal = all_defined(parts);
}

void Lowering::add_to(Sum& sum, std::int64_t coefficient, ExprId id) {
  summands_.assign(1, {id, coefficient});
  const auto descend = [this](ExprId next, const presolve::LinearNode& node, std::int64_t outer) {
    if (!nodes_[next].open) return std::optional<std::int64_t>();
    return std::optional((node.negates ? -outer : outer) * (node.factor ? dag_[*node.factor].payload : 1));
  };
  presolve::walk_sums(dag_, summands_, descend, [&](ExprId term, std::int64_t factor) {
    if (dag_[term].type == Type::boolean) {
      sum.booleans.push_back({factor, exact_literal(term)});
    } else {
      add_to(sum, factor, nodes_[term].value);
    }
  });
}

void Lowering::add_to(Sum& sum, std::int64_t coefficient, const Affine& value) {
  const Wide constant = Wide{coefficient} * value.constant, product = Wide{coefficient} * value.coefficient;
  if (!fits(product)) {
    Sum own;
    add_to(own, 1, value);
    sum.integers.push_back({coefficient, materialize(std::move(own), model::Dag::kFalse)});
    return;
  }
  if (magnitude(constant) < Wide{1} << 96) {
    sum.constant += constant;
  } else {
    sum.integers.push_back({coefficient, solver_.constant(value.constant)});
  }
  if (product == 0) return;
  if (value.base.is_boolean()) {
    sum.booleans.push_back({static_cast<std::int64_t>(product), value.base.literal});
  } else {
    sum.integers.push_back({static_cast<std::int64_t>(product), value.base.view});
  }
}

/// The left side less the right, plus one if the comparison is strict.
discrete::Sum Lowering::difference(ExprId comparison) {
  Sum sum{{}, {}, dag_[comparison].op == Op::lt ? 1 : 0};
  add_to(sum, 1, dag_.argument(comparison, 0));
  add_to(sum, -1, dag_.argument(comparison, 1));
  return sum;
}

/// A sum of one term stays a view of it, unless its value might leave 64 bits.
Lowering::Affine Lowering::settle(Sum sum, ExprId id) {
  discrete::normalize(solver_, sum);
  if (sum.integers.size() + sum.booleans.size() <= 1 && fits(sum.constant)) {
    Affine value{0, static_cast<std::int64_t>(sum.constant), {}};
    for (const Term& term : sum.integers) value = {term.coefficient, value.constant, term.view};
    for (const discrete::BooleanTerm& term : sum.booleans) value = {term.coefficient, value.constant, term.literal};
    const auto is_safe = [&](std::int64_t end) {
      return magnitude(end) < kMaxInt && fits(Wide{value.coefficient} * end + value.constant);
    };
    const bool is_plain = value.coefficient == 1 && value.constant == 0;
    if (is_plain || (is_safe(value.base.lower(solver_)) && is_safe(value.base.upper(solver_)))) return value;
  }
  return {1, 0, materialize(std::move(sum), id)};
}

View Lowering::materialize(Sum sum, ExprId id) {
  // A multiple of so few values keeps its gaps, which prune more and cost a clause each.
  constexpr std::uint64_t kMaxListed = 64;
  discrete::normalize(solver_, sum);
  const auto greatest = [this](const Sum& of) {
    Wide total = of.constant;
    for (const auto& [coefficient, x] : of.integers) {
      const Wide term = discrete::times(coefficient, discrete::most(solver_, x));
      if (magnitude(term) > Wide{1} << 96) return kHuge;
      total += term;
    }
    for (const discrete::BooleanTerm& term : of.booleans) total += std::max<std::int64_t>(term.coefficient, 0);
    return total;
  };
  const Wide lower = -greatest(discrete::negated(sum)), upper = greatest(sum);
  const View result = add_result(id, lower, upper);
  if (sum.integers.size() + sum.booleans.size() == 1 && fits(lower) && fits(upper)) {
    std::vector<std::int64_t> images{saturate(lower), saturate(upper)};
    if (sum.booleans.empty() && solver_.size(sum.integers[0].view) <= kMaxListed) {
      images = solver_.domain(sum.integers[0].view).values();
      for (std::int64_t& each : images) each = saturate(Wide{sum.integers[0].coefficient} * each + sum.constant);
    }
    if (images.size() > 2 || !sum.booleans.empty()) solver_.restrict(result, IntSet::of_values(images));
  }
  sum.integers.push_back({-1, result});
  post_equation(std::move(sum), kTrue);
  return result;
}

void Lowering::post_equation(Sum sum, Lit condition) {
  if (condition == kTrue && model_.objective && !sum.integers.empty()) equations_.push_back(sum);
  if (condition == kTrue) value_counts_.note(solver_, sum);
  arithmetic_.post_zero(std::move(sum), condition);
}

Lowering::Affine Lowering::affine_of(ExprId id) {
  if (dag_[id].type == Type::boolean) return {1, 0, exact_literal(id)};
  Lowered& lowered = nodes_[id];
  if (lowered.open) {
    Sum sum;
    add_to(sum, 1, id);
    lowered.value = settle(std::move(sum), id);
    lowered.open = false;
    lowered.terms = 1;
    lowered.scale = 1;
  }
  return lowered.value;
}

View Lowering::view_of(ExprId id) {
  if (nodes_[id].view != kNone) return views_[nodes_[id].view];
  const Affine value = affine_of(id);
  if (value.coefficient == 0) return solver_.constant(value.constant);
  if (magnitude(value.coefficient) == 1) {
    const View base = value.base.is_boolean() ? solver_.as_integer(value.base.literal) : value.base.view;
    if (const auto view = solver_.shifted(value.coefficient < 0 ? -base : base, value.constant)) return *view;
  }
  Sum sum;
  add_to(sum, 1, value);
  views_.push_back(materialize(std::move(sum), id));
  nodes_[id].view = static_cast<std::uint32_t>(views_.size() - 1);
  return views_.back();
}

/// A variable for a node's value, which lies in this range. A range that leaves 64 bits leaves it unbounded.
View Lowering::add_result(ExprId id, Wide lower, Wide upper) {
  if (const model::VarId name = nodes_[id].name; name != kNone && !declared(name).is_empty()) {
    if (declared(name).min() > kMinInt) lower = std::max<Wide>(lower, declared(name).min());
    if (declared(name).max() < kMaxInt) upper = std::min<Wide>(upper, declared(name).max());
  }
  if (lower > upper) return solver_.add_integer(1, 0);
  if ((lower >= kMaxInt && upper > kMaxInt) || (upper <= kMinInt && lower < kMinInt)) solver_.note_overflow();
  return solver_.add_integer(saturate(lower), saturate(upper));
}

void Lowering::restrict(const Affine& value, const IntSet& values) {
  const auto image = [&](std::int64_t base) { return saturate(Wide{value.coefficient} * base + value.constant); };
  const std::int64_t first = image(value.base.lower(solver_)), last = image(value.base.upper(solver_));
  if (value.base.is_boolean() || value.coefficient == 0) {
    if (!values.contains(first)) solver_.require(first == last ? kFalse : value.base.literal);
    if (!values.contains(last)) solver_.require(first == last ? kFalse : ~value.base.literal);
    return;
  }
  if (values.ranges().size() == 1 && values.min() <= std::min(first, last) && values.max() >= std::max(first, last))
    return;
  const View x = value.coefficient < 0 ? -value.base.view : value.base.view;
  const Wide step = magnitude(value.coefficient);
  std::vector<domain::IntRange> ranges;
  for (const domain::IntRange& range : values.ranges()) {
    const Wide lower = ceil_div(Wide{range.lower} - value.constant, step);
    const Wide upper = floor_div(Wide{range.upper} - value.constant, step);
    if (lower <= kMaxInt && upper >= kMinInt) ranges.push_back({saturate(lower), saturate(upper)});
  }
  solver_.restrict(x, IntSet::of_ranges(std::move(ranges)));
}

}  // namespace subdef::lowering

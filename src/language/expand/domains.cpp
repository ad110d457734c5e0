#include "language/expand/domains.hpp"

#include <algorithm>

#include "language/values/arithmetic.hpp"
#include "language/values/sets.hpp"
#include "model/evaluate.hpp"

namespace subdef::language {
namespace {

using domain::IntSet;

std::optional<IntSet> constant_integers(Context& context, const Value& variable, const Value& domain) {
  if (domain.tag == Tag::range) {
    check_comparable(context, variable, domain.bounds().lower);
    const std::optional<domain::IntRange> range = integers_in(context, domain.bounds());
    return range ? std::optional(IntSet(range->lower, range->upper)) : std::nullopt;
  }
  if (domain.tag != Tag::set || !domain.set().is_listed || !domain.set().possible.empty()) return std::nullopt;
  check_comparable(context, variable, domain.set().sample);
  return domain.set().certain;
}

/// Moves one end of a real's domain inward, or gives the comparison where that cannot be decided now.
ExprId narrow_end(Context& context, const Value& variable, const Value& end, bool is_lower) {
  const auto inside = [&](const Value& x) { return compare(context, is_lower ? ">="_s : "<="_s, x, end); };
  if (end.tag == Tag::infinity) return inside(variable);
  const ExprId wanted = context.numeric(end);
  const Dag& dag = context.dag;
  const std::optional<Range> enclosure = dag[wanted].constant ? model::enclose_constant(dag, wanted) : std::nullopt;
  if (!enclosure) return inside(variable);

  model::Variable& real = context.model.variables[dag[variable.expr()].payload];
  std::optional<ExprId>& own = is_lower ? real.lower : real.upper;
  const std::optional<ExprId>& opposite = is_lower ? real.upper : real.lower;
  const auto holds_at = [&](ExprId other) { return context.decided(inside(context.number(other))); };
  if (own && holds_at(*own) == Dag::kTrue) return Dag::kTrue;
  if ((own && holds_at(*own) != Dag::kFalse) || (opposite && holds_at(*opposite) != Dag::kTrue))
    return inside(variable);
  own = wanted;
  (is_lower ? real.bounds.lower : real.bounds.upper) = is_lower ? enclosure->lower : enclosure->upper;
  return Dag::kTrue;
}

ExprId narrow_real(Context& context, const Value& variable, const Bounds& bounds) {
  const ExprId above = narrow_end(context, variable, bounds.lower, true);
  return context.dag.make(Op::all, {above, narrow_end(context, variable, bounds.upper, false)});
}

/// The least range around a set of constants and constant ranges.
std::optional<Bounds> hull_of(Context& context, const Value& piece) {
  if (piece.tag == Tag::range) return piece.bounds();
  if (piece.is_numeric()) return Bounds{piece, piece};
  if (piece.tag != Tag::set) return std::nullopt;
  const Set& set = piece.set();
  if (set.operands.empty()) {
    if (set.certain.is_empty() || !set.possible.empty()) return std::nullopt;
    return Bounds{Value::known(set.certain.min()), Value::known(set.certain.max())};
  }
  std::optional<Bounds> hull = hull_of(context, set.operands[0]);
  for (std::size_t i = 1; hull && i < set.operands.size() && set.combination == "union"_s; ++i) {
    const std::optional<Bounds> next = hull_of(context, set.operands[i]);
    if (!next) return std::nullopt;
    const ExprId is_below = context.decided(compare(context, "<"_s, next->lower, hull->lower));
    const ExprId is_above = context.decided(compare(context, ">"_s, next->upper, hull->upper));
    if (std::max(is_below, is_above) > Dag::kTrue) return std::nullopt;
    if (is_below == Dag::kTrue) hull->lower = next->lower;
    if (is_above == Dag::kTrue) hull->upper = next->upper;
  }
  return hull;
}

}  // namespace

ExprId narrow_domain(Context& context, const Value& variable, const Value& domain) {
  if (variable.tag == Tag::set) return is_subset(context, variable, domain);
  if (!variable.is_scalar()) context.fail("an object has no domain of its own; say what holds for it with 'where'");
  if (domain.tag == Tag::array && (domain.array().items.size() != 2 || !variable.is_numeric())) {
    return narrow_domain(context, variable, to_set(context, domain));
  }
  const auto id = static_cast<model::VarId>(context.dag[variable.expr()].payload);
  if (context.model.variables[id].type == model::Type::real) {
    if (domain.tag == Tag::range) return narrow_real(context, variable, domain.bounds());
    const ExprId inside = contains(context, domain, variable);
    if (const std::optional<Bounds> hull = hull_of(context, domain)) narrow_real(context, variable, *hull);
    return inside;
  }
  const std::optional<IntSet> wanted = constant_integers(context, variable, domain);
  if (!wanted) return contains(context, domain, variable);
  IntSet& values = context.model.variables[id].values;
  IntSet common = intersect(values, *wanted);
  if (variable.tag == Tag::string) context.strings.offer(context.dag, variable.expr(), *wanted);
  // Solvers rely on no domain being empty.
  if (common.is_empty()) return Dag::kFalse;
  values = std::move(common);
  return Dag::kTrue;
}

}  // namespace subdef::language

// Set constraints as conditions on the Booleans of the members.
#include "formats/flatzinc/sets.hpp"

#include <algorithm>
#include <stdexcept>

namespace subdef::formats::flatzinc {
namespace {

using model::Dag;
using model::Op;

/// The values at which some set's membership may differ from that of the value before. Between two of them nothing
/// changes, so a constant set costs its ranges and not its members.
std::vector<std::int64_t> breakpoints(std::span<const Set* const> sets) {
  std::vector<std::int64_t> values;
  for (const Set* set : sets) {
    for (const auto& member : set->members()) values.push_back(member.first);
    for (const domain::IntRange& range : set->possible().ranges()) {
      values.push_back(range.lower);
      if (range.upper < domain::kMaxInt) values.push_back(range.upper + 1);
    }
  }
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

template <class Condition>
ExprId at_every_value(Dag& dag, const std::vector<const Set*>& sets, Condition condition) {
  std::vector<ExprId> parts;
  for (const std::int64_t value : breakpoints(sets)) parts.push_back(condition(value));
  return dag.make(Op::all, parts);
}

ExprId apply(Dag& dag, SetOperation operation, ExprId in_a, ExprId in_b) {
  switch (operation) {
    case SetOperation::intersection:
      return dag.make(Op::all, {in_a, in_b});
    case SetOperation::unite:
      return dag.make(Op::any, {in_a, in_b});
    case SetOperation::difference:
      return dag.make(Op::all, {in_a, dag.logical_not(in_b)});
    default:
      return dag.ne(in_a, in_b);
  }
}

}  // namespace

ExprId Set::has(std::int64_t value) const {
  if (is_constant()) return Dag::boolean(possible_.contains(value));
  const auto found = std::lower_bound(members_.begin(), members_.end(), std::pair(value, ExprId{0}));
  return found != members_.end() && found->first == value ? found->second : Dag::kFalse;
}

ExprId set_contains(Dag& dag, const Set& set, ExprId x) {
  if (const auto value = dag.as_integer(x)) return set.has(*value);
  std::vector<ExprId> parts{dag.member(x, set.possible())};
  for (const auto& [value, is_in] : set.members()) parts.push_back(dag.implies(dag.eq(x, dag.integer(value)), is_in));
  return dag.make(Op::all, parts);
}

ExprId set_has_size(Dag& dag, const Set& set, ExprId size) {
  if (set.is_constant()) {
    const std::uint64_t count = set.possible().size();
    if (count >= static_cast<std::uint64_t>(domain::kMaxInt)) throw std::overflow_error("the size of a set");
    return dag.eq(size, dag.integer(static_cast<std::int64_t>(count)));
  }
  std::vector<ExprId> flags;
  for (const auto& member : set.members()) flags.push_back(member.second);
  return dag.eq(size, dag.make(Op::add, flags));
}

ExprId set_equal(Dag& dag, const Set& a, const Set& b) {
  return at_every_value(dag, {&a, &b}, [&](std::int64_t value) { return dag.eq(a.has(value), b.has(value)); });
}

ExprId set_subset(Dag& dag, const Set& a, const Set& b) {
  return at_every_value(dag, {&a, &b}, [&](std::int64_t value) { return dag.implies(a.has(value), b.has(value)); });
}

// The least value in just one of the sets decides. Its owner comes first, unless the other list has ended.
ExprId set_less(Dag& dag, const Set& a, const Set& b, bool or_equal) {
  const std::vector<std::int64_t> values = breakpoints(std::vector{&a, &b});
  ExprId holds = Dag::boolean(or_equal);
  ExprId a_goes_on = Dag::kFalse;
  ExprId b_goes_on = Dag::kFalse;
  for (auto value = values.rbegin(); value != values.rend(); ++value) {
    const ExprId in_a = a.has(*value);
    const ExprId in_b = b.has(*value);
    const ExprId not_a = dag.logical_not(in_a);
    const ExprId not_b = dag.logical_not(in_b);
    holds = dag.make(Op::all, {dag.make(Op::any, {in_a, in_b, holds}), dag.make(Op::any, {not_a, not_b, holds}),
                               dag.make(Op::any, {not_a, in_b, b_goes_on}),
                               dag.make(Op::any, {in_a, not_b, dag.logical_not(a_goes_on)})});
    a_goes_on = dag.make(Op::any, {in_a, a_goes_on});
    b_goes_on = dag.make(Op::any, {in_b, b_goes_on});
  }
  return holds;
}

ExprId set_result(Dag& dag, SetOperation operation, const Set& a, const Set& b, const Set& result) {
  return at_every_value(dag, {&a, &b, &result}, [&](std::int64_t value) {
    return dag.eq(result.has(value), apply(dag, operation, a.has(value), b.has(value)));
  });
}

ExprId set_element(Dag& dag, ExprId index, std::span<const Set* const> items, const Set& result) {
  if (items.empty()) return Dag::kFalse;
  std::vector<const Set*> sets(items.begin(), items.end());
  sets.push_back(&result);
  std::vector<ExprId> flags;
  const ExprId agrees = at_every_value(dag, sets, [&](std::int64_t value) {
    flags.clear();
    for (const Set* item : items) flags.push_back(item->has(value));
    return dag.eq(result.has(value), dag.make(Op::element, {index, dag.list(flags)}, 1));
  });
  return dag.make(Op::all, {dag.member(index, {1, std::ssize(items)}), agrees});
}

}  // namespace subdef::formats::flatzinc

// Building sets and ranges, and walking through them.
#include "language/values/sets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "language/limits.hpp"
#include "language/values/arithmetic.hpp"
#include "model/rational.hpp"

namespace subdef::language {
namespace {

using domain::IntRange;
using domain::IntSet;

const Value& sample_of(const Value& item) {
  if (item.tag == Tag::set) return item.set().sample;
  return item.tag == Tag::range ? item.bounds().lower : item;
}

void adopt_sample(Context& context, Set& set, const Value& item) {
  const Value& sample = sample_of(item);
  check_comparable(context, set.sample, sample);
  if (set.sample.tag == Tag::unset) set.sample = sample.tag == Tag::infinity ? Value::known(0) : sample;
}

void add_operand(Context& context, Set& set, const Value& operand) {
  set.operands.push_back(operand);
  if (operand.tag == Tag::set) set.depth = std::max(set.depth, operand.set().depth + 1);
  if (set.depth > kMaxNesting) context.exceed(fmt::format("this set is nested more than {} deep", kMaxNesting));
}

/// A range that a loop can count through.
IntRange countable(Context& context, const Bounds& bounds) {
  const auto end = [&](const Value& value) {
    const std::optional<std::int64_t> code = value.tag == Tag::label ? context.code_of(value) : std::nullopt;
    return code ? *code : context.constant_integer(value, "the end of this range");
  };
  const std::int64_t lower = end(bounds.lower);
  return {lower, end(bounds.upper)};
}

/// The members of a set of constant reals, in order and each once.
std::vector<Value> real_members(Context& context, const Value& whole) {
  std::vector<ExprId> members;
  const std::function<void(const Value&)> gather = [&](const Value& part) {
    if (part.tag == Tag::set && !part.set().operands.empty()) {
      for (const Value& operand : part.set().operands) gather(operand);
    } else if (part.is_set_like()) {
      for_each_member(context, part, [&](const Value& member, ExprId) { gather(member); });
    } else if (part.is_numeric() && context.dag.is_exact(context.term(part))) {
      members.push_back(context.term(part));
    } else {
      context.fail("the members of this set cannot be listed, since they are not all exact constants");
    }
  };
  gather(whole);
  const auto exact = [&](ExprId id) { return model::exact_value(context.dag, id); };
  std::stable_sort(members.begin(), members.end(), [&](ExprId a, ExprId b) { return exact(a) < exact(b); });
  std::vector<Value> values;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (i == 0 || exact(members[i]) != exact(members[i - 1])) values.push_back(context.number(members[i]));
  }
  return values;
}

void combine_lists(Context& context, Symbol op, const Set& a, const Set& b, Set& result) {
  Dag& dag = context.dag;
  std::vector<std::pair<std::int64_t, ExprId>> members;
  std::vector<std::int64_t> undecided;
  for (const Set* side : {&a, &b}) {
    for (const auto& possible : side->possible) undecided.push_back(possible.first);
  }
  const IntSet open = IntSet::of_values(undecided);
  for (const std::int64_t member : open.values()) {
    context.tick();
    const ExprId in_b = op == "minus"_s ? dag.logical_not(has_member(b, member)) : has_member(b, member);
    members.emplace_back(member, dag.make(op == "union"_s ? Op::any : Op::all, {has_member(a, member), in_b}));
  }
  const Value decided = make_conditional_set(context, result.sample, std::move(members));
  const IntSet certain = op == "union"_s   ? unite(a.certain, b.certain)
                         : op == "minus"_s ? subtract(a.certain, b.certain)
                                           : intersect(a.certain, b.certain);
  result.certain = unite(subtract(certain, open), decided.set().certain);
  result.possible = decided.set().possible;
}

}  // namespace

Value make_range(Context& context, const Value& lower, const Value& upper) {
  for (const Value* end : {&lower, &upper}) {
    if (!end->is_numeric() && end->tag != Tag::label && end->tag != Tag::infinity)
      context.fail_expected("a number", *end);
  }
  check_comparable(context, lower, upper);
  return Value::of(Bounds{lower, upper});
}

std::optional<IntRange> integers_in(Context& context, const Bounds& bounds) {
  bool is_empty = false;
  const auto end = [&](const Value& value, Op inward, int outward) -> std::optional<std::int64_t> {
    if (value.tag == Tag::infinity) {
      is_empty = is_empty || value.payload != outward;
      return value.payload * domain::kMaxInt;
    }
    if (!context.is_real(value) || !context.dag[value.expr()].constant) return context.code_of(value);
    try {
      return context.code_of(context.number(context.dag.make(inward, {value.expr()})));
    } catch (const std::overflow_error&) {
      return std::nullopt;  // such an end is compared instead
    }
  };
  const std::optional<std::int64_t> lower = end(bounds.lower, Op::ceil, -1);
  const std::optional<std::int64_t> upper = end(bounds.upper, Op::floor, 1);
  if (!lower || !upper) return std::nullopt;
  return is_empty ? IntRange{1, 0} : IntRange{*lower, *upper};
}

Value make_set(Context& context, std::vector<Value> items) {
  Set set;
  std::vector<IntRange> ranges;
  bool has_range = false;
  for (const Value& item : items) {
    if (!item.is_scalar() && item.tag != Tag::range) context.fail_expected("a single value or a range", item);
    adopt_sample(context, set, item);
    std::optional<IntRange> range;
    if (item.tag == Tag::range) {
      has_range = true;
      const bool is_interval = context.is_real(item.bounds().lower) || context.is_real(item.bounds().upper);
      const bool is_whole = context.code_of(item.bounds().lower) && context.code_of(item.bounds().upper);
      if (!is_interval || is_whole) range = integers_in(context, item.bounds());
    } else if (const std::optional<std::int64_t> code = context.code_of(item)) {
      range = {*code, *code};
    }
    set.is_listed = set.is_listed && range;
    if (range) ranges.push_back(*range);
  }
  if (set.is_listed) set.certain = IntSet::of_ranges(std::move(ranges));
  if (has_range || !set.is_listed) set.operands = std::move(items);
  return Value::of(std::move(set));
}

Value make_conditional_set(Context& context, const Value& sample,
                           std::vector<std::pair<std::int64_t, ExprId>> members) {
  Set set;
  set.sample = sample;
  std::sort(members.begin(), members.end());
  std::vector<std::int64_t> certain;
  std::vector<ExprId> reasons;
  for (std::size_t i = 0; i < members.size(); ++i) {
    reasons.push_back(members[i].second);
    if (i + 1 < members.size() && members[i + 1].first == members[i].first) continue;
    const ExprId belongs = context.dag.make(Op::any, reasons);
    reasons.clear();
    if (belongs == Dag::kTrue) {
      certain.push_back(members[i].first);
    } else if (belongs != Dag::kFalse) {
      set.possible.emplace_back(members[i].first, belongs);
    }
  }
  set.certain = IntSet::of_values(certain);
  return Value::of(std::move(set));
}

Value to_set(Context& context, const Value& value) {
  if (value.tag == Tag::set) return value;
  if (value.tag == Tag::range) return make_set(context, {value});
  if (value.tag != Tag::array) context.fail_expected("a set", value);
  return make_set(context, value.array().items);
}

const Set& listed(Context& context, const Value& set) {
  if (!set.set().is_listed)
    context.fail("this needs a set whose possible members are constant integers, enums or strings");
  return set.set();
}

ExprId has_member(const Set& listed_set, std::int64_t member) {
  const auto& possible = listed_set.possible;
  const auto found = std::lower_bound(possible.begin(), possible.end(), std::pair(member, ExprId{0}));
  if (found != possible.end() && found->first == member) return found->second;
  return Dag::boolean(listed_set.certain.contains(member));
}

Value combine(Context& context, Symbol op, const Value& a, const Value& b) {
  const Value left = to_set(context, a);
  const Value right = to_set(context, b);
  Set result;
  adopt_sample(context, result, left);
  adopt_sample(context, result, right);
  result.is_listed = left.set().is_listed && right.set().is_listed;
  if (result.is_listed) combine_lists(context, op, left.set(), right.set(), result);
  if (!left.set().operands.empty() || !right.set().operands.empty()) {
    result.combination = op;
    add_operand(context, result, left);
    add_operand(context, result, right);
  }
  return Value::of(std::move(result));
}

Value cardinality(Context& context, const Value& set) {
  const Value whole = to_set(context, set);
  Sum sum(context);
  if (!whole.set().is_listed) {
    for_each_member(context, whole, [&](const Value&, ExprId belongs) { sum.add(Value::boolean(belongs)); });
    return sum.total();
  }
  if (whole.set().certain.size() >= domain::kMaxInt) context.fail("this set has too many members to count");
  sum.add(Value::known(static_cast<std::int64_t>(whole.set().certain.size())));
  for (const auto& possible : whole.set().possible) sum.add(Value::boolean(possible.second));
  return sum.total();
}

std::uint64_t size_of(Context& context, const Value& collection) {
  if (collection.tag == Tag::array) return collection.array().items.size();
  if (collection.tag == Tag::range) {
    const IntRange range = countable(context, collection.bounds());
    return range.lower > range.upper ? 0 : static_cast<std::uint64_t>(range.upper) - range.lower + 1;
  }
  if (collection.tag != Tag::set) context.fail_expected("a range, a set or an array", collection);
  const Set& set = collection.set();
  return set.is_listed ? set.certain.size() + set.possible.size() : set.operands.size();
}

void for_each_member(Context& context, const Value& collection,
                     const std::function<void(const Value&, ExprId)>& visit) {
  const std::uint64_t size = size_of(context, collection);
  if (size > kMaxTurns) context.exceed(fmt::format("this has more members than the limit of {} turns", kMaxTurns));
  formats::Expansion::Loop loop(context.expansion, size);
  const auto take = [&](const Value& member, ExprId belongs) {
    context.tick(2);
    if (belongs != Dag::kFalse) visit(member, belongs);
    loop.end_turn();
  };
  if (collection.tag == Tag::array) {
    for (const Value& item : collection.array().items) take(item, Dag::kTrue);
  } else if (collection.tag == Tag::range) {
    const IntRange range = countable(context, collection.bounds());
    const Value sample = collection.bounds().lower.tag == Tag::label ? collection.bounds().lower : Value();
    for (__int128 code = range.lower; code <= range.upper; ++code) {
      take(context.like(sample, static_cast<std::int64_t>(code)), Dag::kTrue);
    }
  } else if (const Set& set = collection.set(); set.is_listed) {
    context.check_size(size, "members of a set");
    std::vector<std::int64_t> codes = set.certain.values();
    for (const auto& possible : set.possible) codes.push_back(possible.first);
    // Strings get their codes in the order of the statements, which must not matter.
    std::sort(codes.begin(), codes.end(), [&](std::int64_t a, std::int64_t b) {
      return set.sample.tag == Tag::string ? context.strings.text(a) < context.strings.text(b) : a < b;
    });
    for (const std::int64_t code : codes) take(context.like(set.sample, code), has_member(set, code));
  } else {
    const bool is_plain = set.combination == "union"_s && set.depth == 0;
    for (const Value& member : real_members(context, collection)) {
      take(member, is_plain ? Dag::kTrue : contains(context, collection, member));
    }
  }
}

}  // namespace subdef::language

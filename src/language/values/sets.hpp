#pragma once

#include <functional>

#include "language/values/context.hpp"

namespace subdef::language {

Value make_range(Context& context, const Value& lower, const Value& upper);
/// The integers or codes in a range, if its ends are constants.
std::optional<domain::IntRange> integers_in(Context& context, const Bounds& bounds);

/// A set literal. Its items are single values and ranges.
Value make_set(Context& context, std::vector<Value> items);
/// A set that has each constant where its condition holds.
Value make_conditional_set(Context& context, const Value& sample, std::vector<std::pair<std::int64_t, ExprId>> members);
/// A range or an array as a set.
Value to_set(Context& context, const Value& value);
/// Fails unless its members are listed.
const Set& listed(Context& context, const Value& set);
ExprId has_member(const Set& listed_set, std::int64_t member);

/// `union`, `intersect` or `minus`.
Value combine(Context& context, Symbol op, const Value& a, const Value& b);
/// `x in collection`.
ExprId contains(Context& context, const Value& collection, const Value& x);
ExprId is_subset(Context& context, const Value& a, const Value& b);
Value cardinality(Context& context, const Value& set);

/// How many values a loop over the collection visits.
std::uint64_t size_of(Context& context, const Value& collection);
/// Visits an array's items, or a set's members in order, each with the condition that it belongs.
void for_each_member(Context& context, const Value& collection, const std::function<void(const Value&, ExprId)>& visit);

}  // namespace subdef::language

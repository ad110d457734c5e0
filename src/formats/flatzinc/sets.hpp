#pragma once

#include <span>
#include <utility>
#include <vector>

#include "model/dag.hpp"

namespace subdef::formats::flatzinc {

using model::ExprId;

/// A constant set of integers of any size, or a variable one with a Boolean for each possible member.
class Set {
 public:
  using Members = std::vector<std::pair<std::int64_t, ExprId>>;

  Set() = default;
  explicit Set(domain::IntSet constant) : possible_(std::move(constant)) {}
  Set(domain::IntSet possible, Members sorted) : possible_(std::move(possible)), members_(std::move(sorted)) {}

  bool is_constant() const { return members_.empty(); }
  const domain::IntSet& possible() const { return possible_; }
  /// Empty for a constant.
  const Members& members() const { return members_; }
  ExprId has(std::int64_t value) const;

 private:
  domain::IntSet possible_;
  Members members_;
};

enum class SetOperation { intersection, unite, difference, symmetric_difference };

// Each of these gives the condition that it names.
ExprId set_contains(model::Dag& dag, const Set& set, ExprId x);
ExprId set_has_size(model::Dag& dag, const Set& set, ExprId size);
ExprId set_equal(model::Dag& dag, const Set& a, const Set& b);
ExprId set_subset(model::Dag& dag, const Set& a, const Set& b);
/// Compares the sorted lists of members lexicographically.
ExprId set_less(model::Dag& dag, const Set& a, const Set& b, bool or_equal);
ExprId set_result(model::Dag& dag, SetOperation operation, const Set& a, const Set& b, const Set& result);
/// `result` is `items[index]`, counting from 1.
ExprId set_element(model::Dag& dag, ExprId index, std::span<const Set* const> items, const Set& result);

}  // namespace subdef::formats::flatzinc

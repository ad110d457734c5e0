#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "domain/int_set.hpp"
#include "language/syntax/text_pool.hpp"
#include "model/dag.hpp"

namespace subdef::language {

/// Gives each string of a model a code, and finds the values of string variables that declare none: those that a
/// set, a table or an equality offers to the variable, or to any that it is equated with.
class Strings {
 public:
  std::int64_t code(std::string_view text) { return texts_.intern(text); }
  const std::string& text(std::int64_t code) const { return texts_[code]; }
  std::vector<std::string> all() const;

  void offer(const model::Dag& dag, model::ExprId to, const domain::IntSet& codes);
  /// `to` may take any value that `from` may.
  void offer(const model::Dag& dag, model::ExprId to, model::ExprId from);
  const domain::IntSet& offered(model::ExprId variable);

 private:
  struct Group {
    model::ExprId parent;
    domain::IntSet codes;
    std::vector<domain::IntRange> pending;  ///< not yet merged into `codes`
  };
  Group& group_of(model::ExprId member);

  TextPool texts_;
  std::unordered_map<model::ExprId, Group> groups_;
};

}  // namespace subdef::language

#include "language/values/strings.hpp"

#include <utility>

namespace subdef::language {

std::int64_t Strings::code(std::string_view text) {
  if (const auto found = codes_.find(text); found != codes_.end()) return found->second;
  const std::int64_t next = std::ssize(texts_);
  codes_.emplace(texts_.emplace_back(text), next);
  return next;
}

Strings::Group& Strings::group_of(model::ExprId member) {
  Group* group = &groups_.try_emplace(member, Group{member, {}, {}}).first->second;
  while (group->parent != member) {
    member = group->parent = groups_.at(group->parent).parent;
    group = &groups_.at(member);
  }
  return *group;
}

void Strings::offer(const model::Dag& dag, model::ExprId to, const domain::IntSet& codes) {
  if (dag.is_exact(to)) return;
  std::vector<domain::IntRange>& pending = group_of(to).pending;
  pending.insert(pending.end(), codes.ranges().begin(), codes.ranges().end());
}

void Strings::offer(const model::Dag& dag, model::ExprId to, model::ExprId from) {
  if (dag.is_exact(to)) return;
  if (const auto constant = dag.as_integer(from)) return offer(dag, to, domain::IntSet(*constant, *constant));
  Group* large = &group_of(to);
  Group* small = &group_of(from);
  if (large == small) return;
  if (large->pending.size() < small->pending.size()) std::swap(large, small);
  large->pending.insert(large->pending.end(), small->pending.begin(), small->pending.end());
  *small = {large->parent, {}, {}};
}

const domain::IntSet& Strings::offered(model::ExprId variable) {
  Group& group = group_of(variable);
  if (!group.pending.empty()) group.codes = domain::IntSet::of_ranges(std::exchange(group.pending, {}));
  return group.codes;
}

}  // namespace subdef::language

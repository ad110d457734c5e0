#include "language/values/strings.hpp"

#include <utility>

namespace subdef::language {

std::vector<std::string> Strings::all() const {
  std::vector<std::string> texts;
  texts.reserve(texts_.size());
  for (std::size_t code = 0; code < texts_.size(); ++code) texts.push_back(texts_[code]);
  return texts;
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

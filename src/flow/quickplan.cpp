#include "quickplan.hpp"

#include <algorithm>

namespace subdef::flow::detail {
namespace {

constexpr std::size_t kLargestConflictToMinimise = 1000;

/// Whether the constraints need more outputs than there are variables that they could write.
bool lack_outputs(const Graph& graph, std::span<const Index> constraints) {
  std::size_t needed = 0;
  std::vector<Index> writable;
  for (const Index c : constraints) {
    std::size_t fewest = graph.constraints[c].arity;
    for (Index m = 0; m < graph.constraints[c].method_count; ++m) {
      const auto outputs = graph.outputs(c, m);
      fewest = std::min(fewest, outputs.size());
      writable.insert(writable.end(), outputs.begin(), outputs.end());
    }
    needed += fewest;
  }
  std::sort(writable.begin(), writable.end());
  writable.erase(std::unique(writable.begin(), writable.end()), writable.end());
  return needed > writable.size();
}

}  // namespace

bool QuickPlan::extend(std::span<const Index> constraints, std::span<const Index> stays, Strength keep,
                       std::vector<Choice>& choices) {
  clear();
  for (const Index c : constraints) include_constraint(c);
  for (const Index v : stays) {
    include_variable(v);
    usage_[v].staying = true;
  }
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const Index v = variables_[i];
    if (const Index writer = graph_.variables[v].writer; writer != kNone) {
      include_constraint(writer);
    } else {
      usage_[v].staying = true;
    }
  }
  return eliminate(keep, choices);
}

void QuickPlan::report_conflict() {
  std::vector<Index> conflict = stuck();
  std::vector<Choice> unused;
  const std::vector<Index> suspects = conflict.size() <= kLargestConflictToMinimise ? conflict : std::vector<Index>();
  for (const Index suspect : suspects) {
    clear();
    for (const Index c : conflict) {
      if (c != suspect) include_constraint(c);
    }
    if (!eliminate(0, unused)) conflict = stuck();
  }
  if (lack_outputs(graph_, conflict)) {
    graph_.fail(Error::Kind::conflict, "the required constraints ", conflict,
                " conflict: they have too few variables to write");
  }
  graph_.fail(Error::Kind::cycle, "the required constraints ", conflict,
              " form a cycle: no order of their methods works");
}

void QuickPlan::clear() {
  for (const Index c : region_) remains_[c] = false;
  for (const Index v : variables_) usage_[v] = {};
  region_.clear();
  variables_.clear();
  remains_.resize(graph_.constraints.size());
  usage_.resize(graph_.variables.size());
}

void QuickPlan::include_constraint(Index constraint) {
  if (remains_[constraint]) return;
  region_.push_back(constraint);
  remains_[constraint] = true;
  for (const Index v : graph_.variables_of(constraint)) {
    include_variable(v);
    ++usage_[v].users;
    usage_[v].user_bits ^= constraint;
  }
}

void QuickPlan::include_variable(Index variable) {
  if (usage_[variable].listed) return;
  variables_.push_back(variable);
  usage_[variable].listed = true;
}

bool QuickPlan::eliminate(Strength keep, std::vector<Choice>& choices) {
  choices.clear();
  remaining_ = region_.size();
  freed_ = variables_;
  eliminate_free(choices);

  std::vector<std::pair<Strength, Index>> expendable;
  expendable.reserve(variables_.size());
  for (const Index c : region_) {
    if (remains_[c] && graph_.constraints[c].strength > keep)
      expendable.emplace_back(graph_.constraints[c].strength, c);
  }
  for (const Index v : variables_) {
    if (usage_[v].staying && graph_.variables[v].stay > keep) expendable.emplace_back(graph_.variables[v].stay, v);
  }
  if (!std::is_sorted(expendable.begin(), expendable.end())) std::sort(expendable.begin(), expendable.end());
  for (; remaining_ > 0 && !expendable.empty(); expendable.pop_back()) {
    const auto [strength, index] = expendable.back();
    if (strength >= kStrongestStay) {
      usage_[index].staying = false;
      freed_.push_back(index);
    } else if (remains_[index]) {
      set_aside({index, kNone}, choices);
    }
    eliminate_free(choices);
  }
  return remaining_ == 0;
}

void QuickPlan::eliminate_free(std::vector<Choice>& choices) {
  while (!freed_.empty()) {
    const Usage usage = usage_[freed_.back()];
    freed_.pop_back();
    if (usage.users != 1 || usage.staying) continue;
    if (const Index method = free_method(usage.user_bits); method != kNone) {
      set_aside({usage.user_bits, method}, choices);
    }
  }
}

void QuickPlan::set_aside(Choice choice, std::vector<Choice>& choices) {
  if (graph_.constraints[choice.constraint].chosen != choice.method) choices.push_back(choice);
  remains_[choice.constraint] = false;
  --remaining_;
  for (const Index v : graph_.variables_of(choice.constraint)) {
    usage_[v].user_bits ^= choice.constraint;
    if (--usage_[v].users == 1) freed_.push_back(v);
  }
}

/// Of the methods whose outputs nothing else mentions, the one that overwrites the weakest stays.
Index QuickPlan::free_method(Index constraint) const {
  Index best = kNone;
  Strength best_price = 0;
  for (Index m = 0; m < graph_.constraints[constraint].method_count; ++m) {
    Strength price = kNoStrength;
    for (const Index v : graph_.outputs(constraint, m)) {
      price = usage_[v].users == 1 && !usage_[v].staying ? std::min(price, graph_.variables[v].stay) : 0;
    }
    if (price > best_price) {
      best = m;
      best_price = price;
    }
  }
  return best;
}

std::vector<Index> QuickPlan::stuck() const {
  std::vector<Index> constraints = region_;
  std::erase_if(constraints, [&](Index c) { return !remains_[c]; });
  return constraints;
}

}  // namespace subdef::flow::detail

#include "lp/tree/clauses.hpp"

namespace subdef::lp {
namespace {

/// More clauses prune more, and slow each propagation.
constexpr std::size_t kMostClauses = 4000;

}  // namespace

void Clauses::add(std::vector<int> members) {
  if (clauses_.size() >= kMostClauses) forget_half();
  for (const int i : {0, 1}) watchers_[members[i]].push_back(static_cast<int>(clauses_.size()));
  clauses_.push_back({std::move(members), ++clock_});
}

void Clauses::forget_half() {
  std::sort(clauses_.begin(), clauses_.end(), [](const Clause& a, const Clause& b) { return a.last_use > b.last_use; });
  clauses_.resize(clauses_.size() / 2);
  for (std::vector<int>& watchers : watchers_) watchers.clear();
  for (int index = 0; index < std::ssize(clauses_); ++index) {
    for (const int i : {0, 1}) watchers_[clauses_[index].members[i]].push_back(index);
  }
  domains_.forget_other_reasons();
}

bool Clauses::wake(int member) {
  std::vector<int>& watchers = watchers_[member];
  for (std::size_t next = watchers.size(); next-- > 0;) {
    const int index = watchers[next];
    std::vector<int>& members = clauses_[index].members;
    if (members[0] == member) std::swap(members[0], members[1]);
    work += 8;
    if (holds(members[0] ^ 1)) continue;
    const auto open = std::find_if(members.begin() + 2, members.end(), [&](int other) { return !holds(other); });
    if (open != members.end()) {
      std::swap(members[1], *open);
      watchers_[members[1]].push_back(index);
      watchers[next] = watchers.back();
      watchers.pop_back();
      continue;
    }
    ++deductions;
    clauses_[index].last_use = ++clock_;
    const double value = members[0] % 2;
    if (!domains_.restrict({members[0] / 2, value, value}, kFirstClause - index)) return false;
  }
  return true;
}

bool Clauses::propagate() {
  while (domains_.propagate()) {
    if (clauses_.empty()) domains_.seen = domains_.trail().size();
    if (domains_.seen == domains_.trail().size()) return true;
    while (domains_.seen < domains_.trail().size()) {
      const int column = domains_.trail()[domains_.seen++].column;
      if (domains_.is_fixed(column) && !wake(2 * column + (domains_.upper[column] < 1))) return false;
    }
  }
  return false;
}

}  // namespace subdef::lp

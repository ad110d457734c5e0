#include "lp/tree/conflicts.hpp"

namespace subdef::lp {
namespace {

/// A longer clause seldom propagates.
constexpr std::size_t kLongestClause = 20;
constexpr std::size_t kMostNeededBounds = 400;

}  // namespace

void Conflicts::need(int bound, int before) {
  const int place = domains_.last_move(bound, before);
  if (place < 0) return;
  needed_.push_back(place);
  std::push_heap(needed_.begin(), needed_.end());
}

void Conflicts::need_reason(int reason, int before, int implied_column) {
  if (reason >= 0) {
    for (const auto& [column, entry] : domains_.side(reason)) {
      if (column != implied_column) need(2 * column + (entry < 0), before);
    }
    work += 4 * domains_.side(reason).size();
    return;
  }
  for (const int member : clauses_.members(reason)) {
    if (member / 2 != implied_column) need(member, before);
  }
  work += 4 * clauses_.members(reason).size();
}

void Conflicts::resolve(std::size_t node_start) {
  std::vector<int> members;
  while (!needed_.empty()) {
    if (needed_.size() > kMostNeededBounds || members.size() > kLongestClause) return;
    const int place = needed_.front(), column = domains_.trail()[place].column, reason = domains_.reason(place);
    for (; !needed_.empty() && needed_.front() == place; needed_.pop_back())
      std::pop_heap(needed_.begin(), needed_.end());
    work += 30;
    const bool is_binary =
        domains_.is_integer[column] && domains_.root_lower[column] == 0 && domains_.root_upper[column] == 1;
    const bool has_company = !needed_.empty() && needed_.front() >= static_cast<int>(node_start);
    if (reason != Domains::kNoReason && (!is_binary || has_company)) {
      need_reason(reason, place, column);
    } else if (is_binary) {
      members.push_back(2 * column + (domains_.upper[column] < 1));
    } else {
      return;
    }
  }
  learned += !members.empty();
  if (members.size() == 1) fixings.push_back({members[0] / 2, 1.0 * (members[0] % 2), 1.0 * (members[0] % 2)});
  if (members.size() > 1) clauses_.add(std::move(members));
}

void Conflicts::learn_from_failure(std::size_t node_start) {
  if (domains_.failure == Domains::kNoReason) return;
  needed_.clear();
  need_reason(domains_.failure, std::numeric_limits<int>::max(), -1);
  resolve(node_start);
}

/// Each column goes back to its root bounds, the cheapest first, for as long as the excess pays for it.
void Conflicts::learn_from_proof(std::span<const interval::Interval> reduced_costs, double excess,
                                 std::size_t node_start) {
  using interval::Interval;
  if (!(excess > 0)) return;
  needed_.clear();
  losses_.clear();
  for (int column = 0; column < domains_.columns(); ++column) {
    if (domains_.lower[column] == domains_.root_lower[column] && domains_.upper[column] == domains_.root_upper[column])
      continue;
    const double here = (reduced_costs[column] * Interval(domains_.lower[column], domains_.upper[column])).lower();
    const double at_root =
        (reduced_costs[column] * Interval(domains_.root_lower[column], domains_.root_upper[column])).lower();
    if (here > at_root) losses_.emplace_back(interval::sub_up(here, at_root), column);
  }
  std::sort(losses_.begin(), losses_.end());
  work += domains_.columns() + 40 * losses_.size();
  for (const auto& [loss, column] : losses_) {
    if (loss < excess) {
      excess = interval::sub_down(excess, loss);
      continue;
    }
    if (reduced_costs[column].upper() > 0) need(2 * column, std::numeric_limits<int>::max());
    if (reduced_costs[column].lower() < 0) need(2 * column + 1, std::numeric_limits<int>::max());
  }
  resolve(node_start);
}

}  // namespace subdef::lp

// Learns a clause from a dead end: Achterberg, "Conflict analysis in mixed integer programming". It starts from the
// bounds that a row, or a safe bound, cannot do without. Those that rows or clauses implied are replaced by their
// reasons, until only 0-1 columns are left and one of them is from the present node.
#pragma once

#include "interval/interval.hpp"
#include "lp/tree/clauses.hpp"

namespace subdef::lp {

class Conflicts {
 public:
  Conflicts(Domains& domains, Clauses& clauses) : domains_(domains), clauses_(clauses) {}

  // The present node's changes start at `node_start` in the trail. Both need upward rounding.

  /// After a propagation has failed.
  void learn_from_failure(std::size_t node_start);
  /// From a safe bound over the present domains and rows that hold everywhere, which has `excess` more than it needs.
  void learn_from_proof(std::span<const interval::Interval> reduced_costs, double excess, std::size_t node_start);

  std::vector<Domains::Change> fixings;  ///< clauses of one member, which hold at the root
  std::uint64_t learned = 0, work = 0;

 private:
  void need(int bound, int before);
  void need_reason(int reason, int before, int implied_column);
  void resolve(std::size_t node_start);

  Domains& domains_;
  Clauses& clauses_;
  std::vector<int> needed_;  ///< a heap of places in the trail
  std::vector<std::pair<double, int>> losses_;
};

}  // namespace subdef::lp

#pragma once

#include "graph.hpp"

namespace subdef::flow::detail {

/// Puts part of a plan in the order of its data flow, at the cost of that part alone. Visiting each constraint once,
/// after everything it reads, is what keeps a ladder of diamonds from taking exponential time.
class Downstream {
 public:
  explicit Downstream(const Graph& graph) : graph_(graph) {}

  /// Orders the writers of the variables and all that depends on the variables. Returns false on a cycle.
  bool sort(std::span<const Index> variables);
  const std::vector<Index>& order() const { return order_; }

 private:
  const Graph& graph_;
  std::vector<Index> reached_;
  std::vector<Index> order_;
  std::vector<Index> waiting_;  // of a reached constraint: 1 + its inputs whose writers are not in the order yet
};

}  // namespace subdef::flow::detail

// Finds the quantities that grow along a circuit, such as a vehicle's load or its clock. A candidate is an array of
// variables that is indexed by the nodes' successors, as in `load[next[i]] >= load[i] + demand[i]`. How much it grows
// along an arc is read off the linear constraints that hold once that arc is taken.
#pragma once

#include "kernel/solver.hpp"

namespace subdef::relaxation {

/// On any path through nodes that have a demand, `highest` of the last node less `lowest` of the first is at least the
/// sum of the path's demands.
struct RouteLoad {
  struct Node {
    std::int64_t demand = -1;  ///< negative for none, as at a depot
    std::int64_t lowest = 0, highest = 0;
  };
  std::vector<Node> nodes;
};

/// The solver is at a fixpoint of its root. It tries each arc, and rules out those that fail at once.
std::vector<RouteLoad> find_route_loads(kernel::Solver& solver, const kernel::Outline::Circuit& circuit);

}  // namespace subdef::relaxation

// A neighbourhood of a circuit: strings of consecutive nodes are taken out of the best tour around one place, and may
// go back into any of the gaps. Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
// problems". Only successors are kept, since the times and loads along the tour must be free to follow.
#pragma once

#include "search/discrete/brancher.hpp"

namespace subdef::search {

class RouteNeighbourhood {
 public:
  /// The solver is at its root.
  RouteNeighbourhood(const kernel::Solver& solver, const kernel::Outline::Circuit& circuit);

  /// The successors to keep, so that about this share of those that are open is free.
  std::vector<Unknown> choose(const Brancher& brancher, double free_share, Random& random) const;

 private:
  std::vector<std::size_t> nodes_around(std::size_t centre, Random& random) const;

  const kernel::Solver& solver_;
  kernel::Outline::Circuit circuit_;
  /// By node: the table that its successor indexes with the most different values, which is taken for its distances.
  std::vector<std::optional<std::size_t>> distances_;
};

}  // namespace subdef::search

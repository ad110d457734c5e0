// One node of branch and prune: contract a box, and if it is neither refuted nor settled, bisect it. The search on one
// thread and the workers of a parallel one differ only in what they do with the boxes that come out.
#pragma once

#include "search/real/brancher.hpp"
#include "search/real/isolator.hpp"
#include "search/real/subtree_costs.hpp"

namespace subdef::search::real {

class BisectionSearch {
 protected:
  using Verdict = numeric::AdaptiveContractor::Verdict;

  explicit BisectionSearch(Problem& problem);
  ~BisectionSearch() = default;

  // A node is these two in turn, on `box_`.
  Verdict contract(std::size_t depth);
  void branch(Verdict verdict, std::size_t depth);

  /// Lists `box_` if all of it is solutions, and says whether it did.
  bool list_if_inner();

  /// Whether guessing at a solution has had less than its share of the work.
  bool is_time_to_guess() const { return 4 * prover_.work() <= problem_.contractor.work(); }

  /// Returns whether `box_` needs no more splitting. It is `regular` if the equations have no two roots in it.
  virtual bool try_to_close(bool regular) = 0;
  /// Nothing sends the box to `leave`.
  virtual std::optional<Split> choose_split() = 0;
  virtual void leave() = 0;
  virtual void list(const Box& box, Proof proof) = 0;
  virtual void push(const Box& box, std::size_t depth) = 0;

  Problem& problem_;
  Brancher brancher_;
  FeasibilityProver prover_;
  Isolator isolator_;
  SubtreeCosts subtree_costs_;
  Box start_;  ///< the contracted root, whose subexpressions' ranges are the start for every other box
  Box box_;
};

}  // namespace subdef::search::real

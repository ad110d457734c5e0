// Reliability branching: Achterberg, Koch and Martin, "Branching rules revisited". Until an integer's pseudocosts have
// a few samples, strong branching measures them: it propagates each child and solves it for a few iterations.
#pragma once

#include "lp/tree/workspace.hpp"

namespace subdef::lp {

struct BranchChoice {
  Branch branch;
  std::array<double, 2> gains;  ///< expected of the children, the lower first
  /// Children that are proved hopeless, as the changes that are left, and the least of their bounds.
  std::vector<Domains::Change> implied = {};
  double closed_bound = kInfinity;
  std::vector<double> integral_point = {};  ///< of some child; may be empty
};

class Branching {
 public:
  explicit Branching(Workspace& workspace) : w_(workspace) {}

  /// There is a candidate, and the first `probed` ones may be probed. `objective` is the node's. The simplex method
  /// ends where it was.
  BranchChoice choose(const std::vector<Branch>& candidates, std::size_t probed, double objective, bool is_root);

  std::uint64_t work = 0;

 private:
  double reliable_samples() const;
  /// The gain; infinity if the child is closed.
  double probe(const Branch& branch, bool is_up, double objective, BranchChoice& choice);

  Workspace& w_;
  bool is_root_ = false;
  double probes_ = 0, gainful_probes_ = 0;
  std::vector<std::pair<double, std::size_t>> ranked_;
  std::vector<Branch> fractional_;
};

}  // namespace subdef::lp

#pragma once
// Reliability branching for spatial splits. The tree's own strong branching only moves bounds, whereas a split pays by
// its new envelopes. So each child is tried here, on a copy of the node's program with those added.

#include "nonlinear/relaxation/propagator.hpp"
#include "nonlinear/search/node.hpp"

namespace subdef::nonlinear {

class StrongBranching {
 public:
  explicit StrongBranching(const Formulation& formulation);

  /// Takes candidates whose sizes are their scores by violation, and leaves the best one.
  void choose(const NodeView& view, const lp::Subproblem& node, std::vector<lp::Branch>& candidates);
  /// In the units of lp::Effort.
  std::uint64_t work() const { return work_; }

 private:
  /// Of the two children's geometric mean gain for each unit of score. Recent samples count more.
  struct Pseudocost {
    void add(double sample) { mean += (sample - mean) / std::min(++samples, 4.0); }

    double mean = 0, samples = 0;
  };

  double probe(const NodeView& view, const lp::Subproblem& node, lp::Simplex& simplex, int column, Interval range);

  const Formulation& formulation_;
  Propagator propagator_;
  std::vector<Pseudocost> pseudocosts_;
  Pseudocost overall_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::nonlinear

#pragma once
// The nonlinear terms as an extension of the branch and cut in `lp`. Convex sides get tangents, and a local solve at
// integral points (Quesada and Grossmann, "An LP/NLP based branch and bound algorithm for convex MINLP optimization
// problems"). The other sides get envelopes for the node's bounds, and spatial branching.

#include <unordered_set>

#include "nonlinear/relaxation/hessian.hpp"
#include "nonlinear/relaxation/indicators.hpp"
#include "nonlinear/relaxation/rlt.hpp"
#include "nonlinear/search/costs.hpp"
#include "nonlinear/search/incumbent.hpp"
#include "nonlinear/search/strong_branching.hpp"

namespace subdef::nonlinear {

class Handler final : public lp::Extension {
 public:
  enum class Ending { none, restart, gave_up };

  /// With `restarts`, the first solution ends the search, so that it can bound the columns.
  Handler(const Formulation& formulation, CostScale scale, Indicators indicators, Incumbent& incumbent, bool restarts);

  bool propagate(lp::Subproblem& node, std::span<const int> changed) override;
  void separate(lp::Subproblem& node, int round) override;
  void search(lp::Subproblem& node) override;
  double complete(lp::Subproblem& node, std::span<const double> point) override;
  void propose_branches(lp::Subproblem& node, bool is_integral, std::vector<lp::Branch>& branches) override;

  /// Why it threw model::Interrupted, if it did.
  Ending ending() const { return ending_; }
  /// What is known of the columns of all better solutions.
  const Box& root() const { return view_.root; }
  /// The incumbent with a value for each column, or nothing.
  std::vector<double> best_point() const;
  void add_statistics(model::Statistics& statistics) const;

 private:
  // In separation.cpp.
  bool rounds_pay(const lp::Subproblem& node, int round);
  bool add_cut(lp::Subproblem& node, Inequality cut, lp::Scope scope, double least_violation);
  bool add_estimators(lp::Subproblem& node);
  bool add_rlt_cuts(lp::Subproblem& node);
  bool add_hessian_cuts(lp::Subproblem& node);
  void tighten_bounds(lp::Subproblem& node);

  bool may_search(const lp::Subproblem& node, double share) const;
  void descend(lp::Subproblem& node, std::span<const double> start);
  void add_tangents_at(lp::Subproblem& node, const nlp::Point& point);
  void report(lp::Subproblem& node);
  void end(Ending ending);

  const Formulation& formulation_;
  const CostScale scale_;
  Indicators indicators_;
  Rlt rlt_;
  std::vector<SmoothGroup> groups_;
  Incumbent& incumbent_;
  NodeView view_;
  StrongBranching strong_branching_;
  const bool restarts_, is_convex_, has_integers_;
  Ending ending_ = Ending::none;

  std::vector<std::vector<int>> terms_of_;  ///< by column
  std::vector<int> queue_;
  std::vector<char> is_queued_;

  std::vector<double> units_;  ///< of the columns, in the simplex method

  // Of the node's rounds.
  double last_objective_ = 0, first_objective_ = 0;
  int idle_rounds_ = 0, rounds_ = 0, tightenings_ = 0;
  bool tightening_pays_ = true;

  std::unordered_set<std::uint64_t> tried_;  ///< hashes of the integers of local solves
  double reported_ = kInfinity;
  std::uint64_t primal_work_before_, failed_searches_ = 0, undecided_ = 0, unbounded_nodes_ = 0;
  double heuristic_credit_;  ///< the work that they may still spend
  std::uint64_t work_at_last_search_ = 0, fruitless_slices_ = 0;
  std::uint64_t estimators_ = 0, rlt_cuts_ = 0, perspective_cuts_ = 0, splits_ = 0, tightening_work_ = 0;
  std::uint64_t hessian_cuts_ = 0, hessian_work_ = 0;
};

/// Whether every term is convex from its needed sides, or a product with a Boolean.
bool is_convex(const Formulation& formulation);

}  // namespace subdef::nonlinear

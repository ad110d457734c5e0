// The work at one node: propagation, solving, separation and heuristics in rounds, and then the choice of a branch.
#pragma once

#include "lp/heuristics/heuristics.hpp"
#include "lp/tree/branching.hpp"
#include "lp/tree/cut_loop.hpp"
#include "lp/tree/nodes.hpp"

namespace subdef::lp {

class NodeSearch final : public Subproblem {
 public:
  enum class Outcome {
    closed,     ///< `bound` is hopeless, or else nothing is left to split
    postponed,  ///< see Node
    split,      ///< by `choice`
  };

  NodeSearch(Workspace& workspace, Extension& extension);

  /// The domains are those at the end of the node's path.
  Outcome visit(const Node& node, bool starts_plunge, bool may_postpone);
  /// At the root's domains, which it narrows by the root's reduced costs. Returns false if no value is left.
  bool narrow_root();
  void add_statistics(model::Statistics& statistics) const;

  // Of the last visit.
  std::vector<Domains::Change> changes;
  BranchChoice choice{};
  double objective = -kInfinity;  ///< an estimate

  double closed_bound = kInfinity;  ///< the least of the parts of the tree that are done with
  double open_bound = -kInfinity;   ///< the tree keeps it up to date

  std::span<const double> lower() const override { return w_.domains.lower; }
  std::span<const double> upper() const override { return w_.domains.upper; }
  std::span<const double> root_lower() const override {
    return (depth_ == 0 ? w_.domains.lower : w_.domains.root_lower);
  }
  std::span<const double> root_upper() const override {
    return (depth_ == 0 ? w_.domains.upper : w_.domains.root_upper);
  }
  bool restrict(int column, double lower, double upper) override { return apply({column, lower, upper}); }
  std::span<const double> point() const override { return point_; }
  const Simplex& simplex() const override { return w_.lp.simplex; }
  double minimise(std::span<const Entry<double>> sum, std::uint64_t most_iterations,
                  std::vector<double>& reached) override {
    return w_.lp.minimise(sum, ceiling(), most_iterations, reached);
  }
  void add_row(std::span<const Entry<double>> entries, double lower, double upper, Scope scope) override;
  double bound() const override { return bound_; }
  void raise_bound(double bound) override { bound_ = std::max(bound_, bound); }
  double tree_bound() const override { return depth_ == 0 ? bound_ : open_bound; }
  double ceiling() const override { return w_.incumbent.ceiling; }
  double cutoff() const override { return w_.incumbent.cutoff; }
  void report(double cost, std::span<const double> point) override {
    if (w_.incumbent.improve(cost, point)) report_progress();
  }
  std::span<const double> best_point() const override { return w_.incumbent.point; }
  double expected_gain(const Branch& branch, bool is_up) const override { return w_.pseudocosts.gain(branch, is_up); }
  int depth() const override { return depth_; }
  std::uint64_t nodes() const override { return w_.nodes; }
  std::uint64_t work() const override { return w_.work(); }

 private:
  /// Nothing means to go on with the next step, or with the next round if `needs_solve_`.
  using Step = std::optional<Outcome>;

  bool is_closed() const { return w_.incumbent.is_hopeless(bound_); }
  void report_progress() const;
  bool apply(Domains::Change change);
  void propagate();
  void take_point(Status status);
  Step solve();
  Step prove_closed(bool keeps_point);
  void use_reduced_costs();
  void separate(int round);
  void run_heuristics();
  void search();
  Step complete_integral();
  bool is_splittable(const Branch& branch) const;
  std::optional<Branch> any_split() const;
  Step choose_branch();

  Workspace& w_;
  Extension& extension_;
  CutLoop cut_loop_;
  Branching branching_;
  Heuristics heuristics_;

  std::size_t node_start_ = 0;  ///< in the trail
  int depth_ = 0;
  double bound_ = -kInfinity;
  bool may_postpone_ = false, starts_plunge_ = false, has_judged_cuts_ = false;
  bool needs_solve_ = false;  ///< the point is not the optimum of the node as it is now
  std::size_t told_ = 0;      ///< the extension knows the trail up to here
  std::vector<double> point_;
  std::vector<Branch> candidates_;
  std::vector<int> changed_;
  std::vector<char> is_changed_;
  std::vector<Domains::Change> implied_;

  /// The root's last proof, and the bounds that it took.
  double root_bound_ = -kInfinity;
  std::vector<interval::Interval> root_reduced_costs_;
  std::vector<double> proof_lower_, proof_upper_;
};

}  // namespace subdef::lp

// The linear program of a tree. The simplex method sees slightly perturbed costs, which keeps it from stalling. A
// real's cost is moved toward its further bound, so that its true reduced cost is safely on the side of the nearer one:
// a safe bound then needs no bound on the other side. Needs upward rounding, and throws model::Interrupted.
#pragma once

#include <optional>

#include "lp/cuts.hpp"
#include "lp/integer/domains.hpp"
#include "lp/safe_bound.hpp"
#include "lp/tree.hpp"

namespace subdef::lp {

/// A row beyond the question's.
struct AddedRow {
  SharedCut cut;
  double lower = -kInfinity;
  Scope scope = Scope::tree;
};

/// All that is needed to go on from where a node's solve ended.
struct WarmStart {
  std::shared_ptr<const std::vector<AddedRow>> rows;
  Basis basis;  ///< may be empty
  /// The factors are in this slot of the simplex method, unless a later start has taken it.
  std::size_t slot = 0;
  std::uint64_t number = 0;
};

class NodeLp {
 public:
  /// Each solve takes the bounds that the domains have then.
  NodeLp(const TreeQuestion& question, const Domains& domains);

  /// It may end once the objective is above `threshold`.
  Status solve(double threshold, std::uint64_t most_iterations = UINT64_MAX);
  /// With the true costs and all care.
  Status solve_precisely();
  /// Of the last solve, with the true costs: an element for each variable, and their cost.
  const std::vector<double>& point() const { return point_; }
  double objective() const { return objective_; }

  /// A proved bound from the last solve; infinity if it proves that there is no solution.
  double prove(double threshold);
  /// If that was infinity: the positive bound that the proof gave with all costs zero.
  double refutation() const { return refutation_; }
  /// Whether the proof used only rows that hold in the whole tree.
  bool is_proof_global() const;
  /// Those of that proof; empty if it gave none.
  const std::vector<interval::Interval>& reduced_costs() const { return reduced_costs_; }
  /// The exact optimum, rounded down.
  double solve_in_fractions();
  /// As in Subproblem.
  double minimise(std::span<const Entry<double>> sum, double ceiling, std::uint64_t most_iterations,
                  std::vector<double>& reached);

  void add_row(AddedRow row);
  const std::vector<AddedRow>& added_rows() const { return *rows_; }
  /// How many rows, counted from the first, hold in the whole tree.
  int global_rows() const;
  /// Counts one more solve for the added rows that are slack, and removes those that have been so for more than
  /// `most_age`, if they are at least this share of all rows. Returns whether it did.
  bool age_rows(int most_age, double least_share);

  /// Slots are few. Those from 2 on are shared in turn by deeper and deeper nodes.
  WarmStart save(std::size_t slot, bool with_basis = true);
  void resume(const WarmStart& start);

  std::uint64_t work() const { return simplex.effort().work + work_; }

  Simplex simplex;
  std::uint64_t precise_solves = 0, exact_solves = 0;

 private:
  void perturb_costs();
  void set_margin(double share);
  void follow_bounds(Simplex& follower);
  Status finish(Status status);
  double prove_by_ray(double threshold);
  void replace_rows(const std::shared_ptr<const std::vector<AddedRow>>& rows);
  Columns columns(std::span<const double> costs) const { return {costs, domains_.lower, domains_.upper}; }

  const TreeQuestion& question_;
  const Domains& domains_;
  std::vector<double> perturbation_;
  std::shared_ptr<const std::vector<AddedRow>> rows_;
  std::shared_ptr<std::vector<AddedRow>> own_rows_;  ///< the same, while no start shares them
  std::vector<int> ages_;
  std::vector<std::uint64_t> saved_numbers_;
  std::uint64_t saves_ = 0, current_ = 0;  ///< the number of the start that the simplex method is still at
  std::optional<Simplex> other_;           ///< for `minimise`
  double other_ceiling_ = 0;

  Status status_ = Status::failed;
  std::vector<double> point_, duals_;
  std::vector<interval::Interval> reduced_costs_;
  double objective_ = -kInfinity, refutation_ = 0;
  double lead_ = 0;  ///< of the perturbed objective over the last proved bound
  std::uint64_t work_ = 0;
};

}  // namespace subdef::lp

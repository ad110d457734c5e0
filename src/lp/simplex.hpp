#pragma once

#include <memory>
#include <span>

#include "lp/limits.hpp"
#include "lp/program.hpp"

namespace subdef::lp {

/// A linear program that lives through many changes, each solve starting from the last basis.
/// It computes in floating point, in any rounding mode, and so its answers are advice: safe_bound.hpp and
/// exact/solve.hpp turn them into proofs. Variables are numbered as in BasicProgram.
class Simplex {
 public:
  /// Costs and entries are finite. No lower bound is above its upper one, or is +infinity; likewise for upper ones.
  explicit Simplex(Program program);
  Simplex(Simplex&&) noexcept;
  Simplex& operator=(Simplex&&) noexcept;
  ~Simplex();

  const Program& program() const;

  void set_bounds(int variable, double lower, double upper);
  void set_cost(int variable, double cost);
  /// Replaces all costs. The tolerance becomes relative to a typical one of them, or else absolute.
  void set_costs(std::vector<double> costs, bool relative = true);
  /// Returns the row's variable, which starts basic.
  int add_row(std::span<const Entry<double>> entries, double lower, double upper);
  /// Takes a flag for each row; the others keep their order. The basis stays whole if the removed ones were basic.
  void remove_rows(const std::vector<bool>& is_removed);
  /// Any places will do: what is no basis is repaired.
  void set_basis(Basis basis);
  /// It starts as kUsualTolerance.
  void set_tolerance(double tolerance);
  /// The true size of a variable's scaled unit.
  double unit(int variable) const;

  Status solve(const Limits& limits = {});
  /// The same after a few changes of bounds or rows, with less care and much less overhead: it perturbs no cost, and
  /// confirms nothing with fresh factors. A caller with degenerate programs perturbs the costs itself. Afterward the
  /// reduced costs of fixed columns are unknown.
  Status reoptimise(const Limits& limits = {});

  /// Keeps the basis with its factors, in one of any number of slots.
  void save(std::size_t slot);
  /// Goes back to that basis, unless the rows have changed since. The costs must be as they were; the bounds stay.
  bool restore(std::size_t slot);

  /// Of the basis at which the last solve ended, whatever its status.
  const Basis& basis() const;
  double objective() const;
  std::vector<double> values() const;
  std::vector<double> reduced_costs() const;
  /// A multiplier for each row, for `safe_bound`.
  std::vector<double> duals() const;
  /// These two reuse memory.
  void get_values(std::vector<double>& values) const;
  void get_duals(std::vector<double>& duals) const;

  /// After `infeasible`, the basic variable that cannot reach its bounds. After `unbounded`, the one to move.
  int culprit() const;
  /// After `infeasible`: a multiplier for each row, for `proves_infeasible`.
  std::vector<double> farkas_ray();
  /// After `unbounded`: a direction for each variable.
  std::vector<double> primal_ray();

  /// After a solve: the multipliers of the rows that combine to a basic variable's row of the tableau.
  std::vector<Entry<double>> inverse_row(int basic_variable);
  /// That row: the variable plus these multiples of nonbasic ones is zero.
  std::vector<Entry<double>> tableau_row(int basic_variable);

  struct Probe {
    Status status;
    double objective;
    std::vector<double> multipliers;  ///< the Farkas ray if it is infeasible, and otherwise the duals
  };
  /// Strong branching: after a solve, runs the dual method with other bounds on one variable, and then puts
  /// everything back without a new factorization.
  Probe probe(int variable, double lower, double upper, const Limits& limits);

  /// Since it was made.
  Effort effort() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace subdef::lp

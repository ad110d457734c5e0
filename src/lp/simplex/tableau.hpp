#pragma once

#include "lp/factor/lu.hpp"
#include "lp/limits.hpp"
#include "lp/simplex/scaled.hpp"

namespace subdef::lp {

/// A basis with its factors, values and reduced costs, in scaled units. A copy can later be assigned back.
struct FactoredBasis {
  /// A basic variable.
  struct Basic {
    double value, lower, upper;
    double weight;  ///< the squared norm of its row of the inverse, for dual steepest edge

    /// How far the value is above its bounds; negative if it is below them.
    double excess() const { return value - std::max(lower, std::min(value, upper)); }
  };

  // For each variable.
  Basis place;
  std::vector<std::int8_t> direction;  ///< +1 or -1 where it can move from its place; 0 if it is basic or fixed
  std::vector<double> lower, upper, cost, reduced;
  std::vector<double> value;  ///< 0 if it is basic

  // For each position in the basis.
  std::vector<int> head;  ///< the variable
  std::vector<Basic> basic;

  Lu lu;
  std::uint64_t factor_work = 0;
  bool is_factored = false;
  bool is_priced = false;  ///< `reduced` suits the program's costs but for small shifts, except where one is fixed
};

/// What the dual and the primal method share. Both may move the bounds and costs here away from the program's for a
/// while.
struct Tableau : FactoredBasis {
  /// What `direction` holds for a nonbasic variable that can move both ways.
  static constexpr std::int8_t kEitherWay = 2;

  Tableau(const ScaledProgram& scaled, Markowitz<double>& eliminator) : program(&scaled), markowitz(&eliminator) {}

  int variables() const { return static_cast<int>(place.size()); }
  bool is_boxed(int variable) const { return upper[variable] - lower[variable] < kInfinity; }
  /// How far a reduced cost is on the side where moving its variable would pay.
  double dual_infeasibility(int variable) const {
    return direction[variable] == kEitherWay ? std::fabs(reduced[variable]) : -direction[variable] * reduced[variable];
  }
  double random() {  ///< in [0, 1)
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return static_cast<double>(seed >> 40) * 0x1p-24;
  }

  /// Takes any places and weights, and makes a basis of them. It is yet to be factored.
  void load(Basis places, std::vector<double> weights);
  /// The weights by variable; 1 outside the basis.
  std::vector<double> weights() const;
  /// Factors the basis. Where it is singular, rows' variables take the places of dependent ones.
  void factor(const model::Stop* stop);
  bool wants_fresh_factors() const;

  /// Takes the program's bounds again. The basic values are yet to be computed.
  void restore_bounds();
  /// The same where they differ, which is quicker.
  void follow_bounds();
  /// Goes back to an earlier basis of the same rows.
  void assign(const FactoredBasis& earlier);
  /// Puts a variable outside the basis, at the nearest place that its bounds allow.
  void put(int variable, Place wanted);
  void compute_values();
  void compute_reduced_costs();
  double objective(const std::vector<double>& costs) const;
  bool is_primal_feasible() const;
  bool is_dual_feasible() const;

  /// Sets `column` to the inverse times a variable's column.
  void compute_column(int variable);
  /// Sets `inverse_row` to that row of the inverse.
  void compute_inverse_row(int position);
  /// For `compute_row`, after bounds have changed. With `all` it stays right if they are widened.
  void list_unfixed(bool all);
  /// Sets `row` to `inverse_row` times the matrix. Only variables that can move are sure to be right.
  void compute_row();
  /// Whether `row` and `column` agree on the pivot. If not, the factors have lost accuracy.
  bool is_pivot_accurate(int position, int entering);
  /// Exchanges two variables once `column` and `inverse_row` are theirs. `step` is the entering one's change.
  void exchange(int position, int entering, double step, Place leaving_to);

  Effort effort() const { return {spent.iterations, spent.factorizations, spent.work + lu.work()}; }
  /// Here the limits are on the whole effort so far.
  bool has_reached(const Limits& limits) const {
    return spent.iterations >= limits.iterations || effort().work >= limits.work ||
           (limits.stop != nullptr && limits.stop->requested());
  }

  const ScaledProgram* program;
  Markowitz<double>* markowitz;
  double tolerance = kUsualTolerance;
  double pivot_threshold = 0.1;  ///< raised when the factors prove inaccurate

  SparseVector column, inverse_row, row, scratch;
  std::vector<int> unfixed;  ///< columns
  std::size_t unfixed_entries = 0;
  Effort spent;
  std::uint64_t seed = 1;
};

}  // namespace subdef::lp

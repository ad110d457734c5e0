#pragma once
// The barrier problem of a program, and the primal-dual iterate on it. Each inequality is an equation with a slack, and
// each bound adds -mu * ln(distance) to the objective. Nothing is scaled. Instead each variable, each row and the
// objective has a typical size, to which tolerances and regularisations are relative.

#include "nlp/local/newton_system.hpp"

namespace subdef::nlp {

class Barrier {
 public:
  /// The primal part of an iterate. The columns are the variables, the slacks, and any elastic variables.
  struct Primal {
    std::vector<double> columns, residuals;
    double objective = 0;
    double merit = 0;      ///< the objective with its barrier terms, relative to its typical size
    double violation = 0;  ///< the sum of the residuals, each relative to its row's typical size
  };
  struct Direction {
    std::vector<double> columns, multipliers;
    double longest = 1;  ///< the longest step that keeps clear of the bounds
    double slope = 0;    ///< of the merit
    double size = 0;     ///< the greatest relative change of a variable
  };

  Barrier(Program& program, NewtonSystem& system) : program_(program), system_(system) {}

  /// Returns false if the functions are undefined at the start.
  bool begin(bool warm, double tolerance);
  /// The problem of restoration: from this iterate, minimise the violation, by elastic variables in every row.
  Barrier elastic() const;
  /// The violation at the variables of an elastic problem, and a move to them.
  double violation_at(const Barrier& elastic);
  void resume_from(const Barrier& elastic);

  const Primal& primal() const { return primal_; }
  const std::vector<double>& multipliers() const { return multipliers_; }
  /// Of a variable: positive at its upper bound.
  double bound_multiplier(std::size_t variable) const { return columns_[variable].above - columns_[variable].below; }

  bool is_feasible(double tolerance) const { return errors_.residual <= tolerance; }
  /// Of a centred iterate: twice the duality gap below its objective.
  double likely_bound() const { return primal_.objective - 2 * (errors_.gap + errors_.dual); }
  bool is_converged() const;
  /// Good enough, if steps bring no more.
  bool is_nearly_converged() const;
  /// Whether the last step, at a point that is feasible enough for the present mu, changed the objective by much less.
  bool has_stalled(double objective_before) const;
  /// Whether the iterate is near enough to the minimum for the present mu.
  bool is_centred() const;
  /// Whether the multipliers have grown as they do if there is no solution.
  bool is_diverging() const { return errors_.multiplier > 1e8; }
  /// Also takes new typical sizes, so merits and violations from before no longer compare. Returns false at the least
  /// mu.
  bool lower_mu();
  /// Takes new typical sizes, and mu in proportion, if the objective has outgrown its own. Returns whether it did.
  bool follow_objective();

  bool factor(double least_shift);
  /// The Newton step that removes these residuals.
  void find_direction(std::span<const double> residuals, Direction& direction);
  /// Evaluates the point at that length of the direction. Returns false if the functions are undefined there.
  bool try_step(const Direction& direction, double length, Primal& trial);
  /// Moves to the point last tried.
  void accept(const Direction& direction, double length, Primal& trial);
  /// Moves the multipliers alone.
  void accept_multipliers(const Direction& direction);

 private:
  struct Column {
    double lower, upper;
    double anchor = 0, pull = 0, cost = 0;
    int row = -1;  ///< of all but variables: the one row that it is in, with the coefficient `sign`
    double sign = 0;
    double below = 0, above = 0;  ///< the multipliers of the bounds
    double damping = 0;           ///< a cost, times mu, that keeps it from running off from its only bound
    double slope = 0;             ///< of the objective with the barrier terms
    double gradient = 0;          ///< of the Lagrangian with the barrier terms
    double curvature = 0;         ///< of the distance and the barrier terms
  };
  struct Errors {
    double dual = 0, rough_dual = 0, centrality = 0, gap = 0;  ///< in the objective's units
    double primal = 0, residual = 0, multiplier = 0;
  };

  double unit(std::size_t variable) const;
  void add_slacks(double push);
  void add_column(Column column, double value);
  void leave_bounds(double push);
  void centre_multipliers();
  void estimate_multipliers();
  bool evaluate(Primal& point);
  void linearise();
  void measure_rows();
  void take_sizes();
  void refresh();
  double accuracy() const;
  double least_mu() const { return accuracy() / static_cast<double>(2 + 2 * bounds_); }
  void step_multipliers(const Direction& direction, double length);

  Program& program_;
  NewtonSystem& system_;
  std::size_t variables_ = 0, bounds_ = 0;
  bool is_elastic_ = false;
  std::vector<Column> columns_;
  std::vector<int> slacks_;  ///< by row: its column, or -1
  Primal primal_;
  std::vector<double> multipliers_;
  double mu_ = 1, smoothing_ = 0, tolerance_ = 0;
  double gauge_ = 1, least_gauge_ = 1, steepness_ = 0;  ///< the objective's typical size, and its present slope
  std::vector<double> sizes_, least_sizes_, weights_;   ///< by row: its present size, and 1 / its typical size
  Errors errors_;
  std::vector<double> diagonal_, typical_, vector_;
  std::vector<Functions::Operand> lagrangian_;
};

}  // namespace subdef::nlp

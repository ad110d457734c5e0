// A combination of rows as an inequality over distances from bounds, which are not negative: the mixed knapsack set of
// Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs". Every operation is rounded so that it
// holds for any multipliers, as in Cook, Dash, Fukasawa and Goycoolea, "Numerically safe Gomory mixed-integer cuts".
#pragma once

#include "lp/cuts/round.hpp"

namespace subdef::lp {

class MixedKnapsack {
 public:
  /// The distance is `sign * (variable - bound)`.
  struct Term {
    int variable;
    double coefficient, sign;
    VariableBound bound;
    double range;  ///< the distance is at most this
  };
  /// Which bound a column is measured from. `upper` is a real's variable upper bound if it has one.
  enum class From : std::int8_t { nearest, lower, upper };

  explicit MixedKnapsack(CutRound& round);

  /// The combination is a sum over variables that is zero at every point.
  void clear() { combination_.clear(); }
  void add_row(int row, double multiplier);
  const IntervalSum& combination() const { return combination_; }

  /// Makes the terms of `sign * combination <= 0`. Fails if a variable has no bound.
  bool load(double sign, bool uses_variable_bounds = true);
  /// Measures a term of finite range from its other bound.
  void complement(Term& term);
  /// Offers the round the inequality that the terms and the side have been changed to.
  bool offer();

  std::vector<Term> integers, reals;
  double side = 0;
  std::vector<From> from;  ///< for each variable

 private:
  bool add_real(int variable, interval::Interval coefficient, bool uses_variable_bounds);
  bool add_term(std::vector<Term>& terms, int variable, interval::Interval coefficient, double sign,
                VariableBound bound);
  VariableBound own_bound(int variable, double sign) const;

  CutRound& round_;
  IntervalSum combination_, scratch_;
};

/// Offers the best mixed-integer rounding of a loaded knapsack, over several divisors and complementations. A divisor
/// that is not 0 is tried first; 1 is for a row of the tableau.
bool offer_rounding(CutRound& round, MixedKnapsack& knapsack, double divisor = 0);

/// Offers a lifted cover of a loaded knapsack's 0-1 terms.
bool offer_cover(CutRound& round, MixedKnapsack& knapsack);

}  // namespace subdef::lp

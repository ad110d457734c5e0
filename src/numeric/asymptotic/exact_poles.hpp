#pragma once
// A second look at a box around a pole or a point of 0/0. The tape holds constants as intervals, so it cannot see that
// x^2 - 0.09 vanishes exactly where x - 0.3 does. Here the model's own expressions are expanded in Laurent series
// around a centre that is an exact fraction. Each one's value at the centre is kept as a formula too, and where that
// comes to zero, so does the series' constant term.

#include <gmpxx.h>

#include "model/evaluate.hpp"
#include "numeric/asymptotic/laurent.hpp"

namespace subdef::numeric {

/// For a model whose variables are all real and whose constraints compare plain arithmetic.
class ExactPoles {
 public:
  ExactPoles(const model::Model& model, double eq_tolerance);

  /// A lower bound on the objective, negated if it is maximised, over the solutions in the box. It is infinity if there
  /// are none, and minus infinity if nothing was found. Calls that find nothing soon exhaust a fixed budget.
  double least_objective(const Box& box);

 private:
  /// The node that is written as `centre` plus or minus a power of t.
  struct Pivot {
    model::ExprId node;
    mpq_class centre;

    bool operator==(const Pivot&) const = default;
  };

  Interval range_of(model::ExprId id) const;
  std::vector<Pivot> find_pivots() const;
  std::int64_t common_denominator() const;
  std::optional<Laurent> fractional_power(const Laurent& base, const mpq_class& exponent) const;
  std::optional<Laurent> series_of(model::ExprId id) const;
  model::ExprId formula_of(model::ExprId id);
  void expand(model::ExprId id);
  double bound_from_series() const;
  double bound_beside(const Pivot& pivot, double sign, std::int64_t degree);

  const model::Model& model_;
  const model::Dag& dag_;
  Interval tolerance_;
  std::vector<model::ExprId> nodes_;
  model::Evaluator evaluator_;
  std::int64_t budget_;

  // Of one expansion.
  LaurentArithmetic arithmetic_{Interval()};
  std::vector<std::optional<Laurent>> series_;  ///< by ExprId, for those that depend on the pivot
  model::Dag formulas_;
  std::vector<model::ExprId> at_centre_;  ///< by ExprId: its constant term in `formulas_`
  bool is_singular_ = false;              ///< a divisor vanishes at the centre, so no solution lies there
};

}  // namespace subdef::numeric

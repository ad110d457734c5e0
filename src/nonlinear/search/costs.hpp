#pragma once

#include "nonlinear/formulation.hpp"

namespace subdef::nonlinear {

/// Converts between the objective to minimise and a sum of costs. Both directions give up no solution.
struct CostScale {
  /// A solution whose objective is below the cutoff costs less than this.
  double cost_below(double cutoff) const {
    if (cutoff == kInfinity) return kInfinity;
    const double cost = ((cutoff - offset) / unit).upper();
    return is_whole ? std::ceil(cost) : cost;
  }
  /// Such a solution costs at most this.
  double ceiling(double cutoff) const { return interval::sub_up(cost_below(cutoff), is_whole ? 1 : 0); }
  /// A solution that costs at least this has at least the returned objective.
  double objective_from(double cost) const {
    return std::isinf(cost) ? cost : ((is_whole ? std::ceil(cost) : cost) * unit + offset).lower();
  }

  Interval unit, offset;
  bool is_whole;
};

inline CostScale scale_of(const Formulation& formulation) {
  return {formulation.cost_unit, formulation.cost_offset, formulation.has_whole_costs};
}

}  // namespace subdef::nonlinear

// Proofs from multipliers that may be wrong: Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear
// programming". Any combination of the rows is valid, so only the combining has to be rounded outward.
#pragma once

#include <span>

#include "interval/interval.hpp"
#include "lp/program.hpp"

namespace subdef::lp {

struct SafeBound {
  /// No solution costs less. It is -infinity if a variable lacks the bound that its reduced cost calls for.
  double objective;
  /// For each variable. At every solution the cost is the sum of these times the values, so they give the reason
  /// for the bound, and reduced-cost fixing.
  std::vector<interval::Interval> reduced_costs;
};

/// Takes a multiplier for each row. Any rounding mode will do.
SafeBound safe_bound(const Program& program, std::span<const double> duals);

/// The same with all costs zero, so that a positive bound refutes the program.
SafeBound safe_refutation(const Program& program, std::span<const double> ray);

/// Costs and bounds for a program's columns, in place of its own. No costs means that all are zero.
struct Columns {
  std::span<const double> cost, lower, upper;
};

/// Either of these for a search: the rows have no costs, `reduced_costs` is for the columns alone and its memory is
/// reused, and upward rounding is needed.
double safe_bound(const Program& program, Columns columns, std::span<const double> multipliers,
                  std::vector<interval::Interval>& reduced_costs);

/// The same, but where a column's reduced cost is slightly on the side where it has no bound, the multipliers that push
/// it there are made smaller, a few times over.
double repaired_safe_bound(const Program& program, Columns columns, std::span<double> multipliers,
                           std::vector<interval::Interval>& reduced_costs);

inline bool proves_infeasible(const Program& program, std::span<const double> ray) {
  return safe_refutation(program, ray).objective > 0;
}

}  // namespace subdef::lp

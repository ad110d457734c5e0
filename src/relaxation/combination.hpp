// The simplex method only suggests multipliers. Added up by them in interval arithmetic, the rows give one inequality
// that holds whatever the method's errors were. Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer
// linear programming". It needs upward rounding.
#pragma once

#include "relaxation/program.hpp"

namespace subdef::relaxation {

/// The objective, or else 0, is at least a constant plus the sum of the rates times the columns.
struct Combination {
  /// Takes a multiplier for each row.
  void compute(const Program& program, std::vector<double> multipliers, bool with_objective);

  std::vector<Interval> rates;  ///< by column: the reduced costs
  kernel::Facts conditions;     ///< of the rows that it uses
  double least = 0;             ///< of the whole, within the program's bounds
  std::uint64_t work = 0;       ///< so far

 private:
  void add_up(const Program& program, const std::vector<double>& multipliers, bool with_objective);
};

}  // namespace subdef::relaxation

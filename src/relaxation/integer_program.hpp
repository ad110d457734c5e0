// A formulation whose whole columns must be whole is a mixed-integer program that relaxes the kernel's problem, and is
// that problem if all its logic has a big-M. Branch and cut then brings its presolve, strong branching and heuristics.
// Its bound holds in either case. Its solutions are only proposals, which the kernel completes or refutes.
#pragma once

#include <functional>

#include "model/run.hpp"
#include "relaxation/formulation.hpp"

namespace subdef::relaxation {

struct IntegerProgramSearch {
  const model::Stop& stop;
  std::uint64_t most_work;  ///< in the units of lp::Effort
  /// How far below a solution's objective the bound may stay.
  std::function<double(double objective)> gap;
  /// Takes the facts that fix the discrete columns and the objective there, and returns whether to go on.
  std::function<bool(const kernel::Facts&, double objective)> on_proposal;
  /// No solution's objective is below this.
  std::function<void(double bound)> on_bound;
};

/// The formulation is finished, and has an objective. Returns whether it was the limit on work that ended the search.
bool search_integer_program(const Formulation& formulation, const IntegerProgramSearch& search);

}  // namespace subdef::relaxation

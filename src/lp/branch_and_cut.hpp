// Branch and cut with proof, in the manner of Cook, Koch, Steffy and Wolter, "A hybrid branch-and-bound approach for
// exact rational mixed-integer programming". Presolve is exact, floating point chooses, every cut and bound is safe,
// and every solution is an exact vertex of the original program with its integers fixed.
#pragma once

#include <functional>
#include <optional>

#include "lp/exact/vertex.hpp"

namespace subdef::lp {

/// Costs here are the exact program's.
struct IntegerQuestion {
  const ExactProgram& program;
  std::vector<char> is_integer;  ///< for each column
  const model::Stop* stop = nullptr;
  /// How far below a solution's cost the bound may stay.
  std::function<double(double cost)> gap = [](double) { return 0.0; };
  /// Takes the columns' values in each better solution, and returns whether to go on.
  std::function<bool(const std::vector<Ball>&)> on_solution = [](const std::vector<Ball>&) { return true; };
  std::function<void(std::uint64_t nodes, const Fraction& bound)> on_progress = [](std::uint64_t, const Fraction&) {};
  std::uint64_t most_work = UINT64_MAX;  ///< in the units of Effort
};

struct IntegerAnswer {
  bool is_complete = false;  ///< the last solution is within the gap, or there is none, or it is unbounded
  Fraction bound;            ///< no solution costs less
  bool is_unbounded = false;
  model::Statistics statistics = {};
};

/// Gives nothing, and no solution, if the data do not suit doubles at all. Any rounding mode will do.
std::optional<IntegerAnswer> branch_and_cut(const IntegerQuestion& question);

}  // namespace subdef::lp

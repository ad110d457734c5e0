#pragma once

#include "lp/exact/vertex.hpp"
#include "lp/limits.hpp"

namespace subdef::lp {

/// `optimal`, `infeasible` and `unbounded` are proved. Each vector has an element for each variable, or is empty.
struct ExactAnswer {
  Status status = Status::failed;
  Basis basis = {};
  std::vector<Ball> values =
      {};  ///< a solution, if it is optimal or unbounded; or if it was stopped after one was proved
  std::vector<Ball> reduced_costs = {};  ///< if it is optimal
  /// If it is infeasible, the factors of a combination of the rows that cannot be zero; empty if two bounds cross.
  /// If it is unbounded, a direction in which the cost falls for ever.
  std::vector<Ball> ray = {};
  Effort effort = {};
  int refinements = 0, exact_pivots = 0;
  std::vector<double> multipliers = {};  ///< if it was stopped: of the rows, unproved; may be empty
};

}  // namespace subdef::lp

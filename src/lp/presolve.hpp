#pragma once

#include "lp/exact/answer.hpp"
#include "lp/presolve/way_back.hpp"

namespace subdef::lp {

/// A smaller program, reached in exact arithmetic, that has an optimum just if the original has.
class Presolved {
 public:
  /// The rows have no costs, and no bounds cross. Throws model::Interrupted.
  Presolved(const ExactProgram& original, const model::Stop* stop);

  const ExactProgram& program() const { return program_; }
  /// A basis of the original, which is optimal if this one is. The reduced costs become the original's.
  Basis restore(const Basis& basis, std::vector<double>& reduced_costs) const;

 private:
  ExactProgram program_;
  std::vector<int> originals_;  ///< of each variable
  int original_variables_;
  WayBack way_back_;
};

/// `solve_exactly` from the optimal basis of the presolved program. The proof is about the original, so it does not
/// rest on any reduction.
ExactAnswer presolve_and_solve(const ExactProgram& program, const model::Stop* stop);

}  // namespace subdef::lp

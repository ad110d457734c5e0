// Bounds propagation of a linear inequality over reals and integers, in directed rounding. Unlike Comparison it reads
// its reasons off the slack: bounds that it can spare are left out, and one of the others is weakened.
#pragma once

#include "mixed/comparison.hpp"

namespace subdef::mixed {

class LinearComparison : public kernel::Propagator {
 public:
  struct Term {
    double coefficient;  ///< positive
    Operand operand;
  };

  /// If the condition is true, the terms and the constant add up to at most 0, or strictly to less.
  LinearComparison(kernel::Solver& solver, kernel::Lit condition, std::vector<Term> terms, double constant,
                   bool is_strict);

  bool propagate(kernel::Store& store) override;
  void explain(const kernel::Store& store, const kernel::Inference& inference, kernel::Facts& reason) override;

 private:
  static constexpr std::uint32_t kRefutation = ~0U;

  kernel::Lit condition_;
  std::vector<Term> terms_;
  double constant_;
  bool is_strict_;
  CreepGuard guard_;
};

}  // namespace subdef::mixed

// The arithmetic constraints. All are posted at the root, take repeated and unbounded variables, and never overflow.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernel/solver.hpp"
#include "subdef/status.hpp"

namespace subdef::discrete {

/// Counts its coefficient if the literal is true.
struct BooleanTerm {
  std::int64_t coefficient;
  kernel::Lit literal;
};

struct Sum {
  std::vector<kernel::Term> integers;
  std::vector<BooleanTerm> booleans;
  kernel::Wide constant = 0;
};

Sum negated(Sum sum);

/// Posts arithmetic to one solver. Differences posted through the same object share one propagator.
class Arithmetic {
 public:
  explicit Arithmetic(kernel::Solver& solver) : solver_(solver) {}

  /// If the condition is true, `sum <= 0`.
  void post_at_most_zero(Sum sum, kernel::Lit condition = kernel::kTrue);
  /// If the condition is true, `sum = 0`.
  void post_zero(Sum sum, kernel::Lit condition = kernel::kTrue);
  /// If the condition is true, `sum != 0`.
  void post_nonzero(Sum sum, kernel::Lit condition = kernel::kTrue);
  /// If the condition is true, `x + gap <= y`.
  void post_precedence(kernel::View x, std::int64_t gap, kernel::View y, kernel::Lit condition = kernel::kTrue);

 private:
  kernel::Solver& solver_;
  class Differences* differences_ = nullptr;
};

}  // namespace subdef::discrete

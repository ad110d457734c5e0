// The arithmetic constraints. All are posted at the root, take repeated and unbounded variables, and never overflow.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernel/solver.hpp"
#include "subdef/status.hpp"

namespace subdef::discrete {

using kernel::BooleanTerm;

struct Sum {
  std::vector<kernel::Term> integers;
  std::vector<BooleanTerm> booleans;
  kernel::Wide constant = 0;
};

Sum negated(Sum sum);

/// Folds what is fixed into the constant, merges repeated variables, and makes every coefficient positive.
void normalize(const kernel::Store& store, Sum& sum);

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

  /// `z = max(xs)`, of one or more.
  void post_maximum(kernel::View z, std::span<const kernel::View> xs);

 private:
  void post_inequality(Sum sum, kernel::Lit condition);
  bool post_as_clauses(const Sum& sum, kernel::Lit condition);
  void shrink_huge_terms(Sum& sum);

  kernel::Solver& solver_;
  class Differences* differences_ = nullptr;
};

/// `z = x * y`.
void post_product(kernel::Solver& solver, kernel::View z, kernel::View x, kernel::View y);
/// `z = x ^ exponent`, where the exponent is positive, and odd unless x cannot be negative.
void post_monotone_power(kernel::Solver& solver, kernel::View z, kernel::View x, std::int64_t exponent);
/// `z = x ^ y`, which is `1 div x ^ -y` for a negative y, and 0 where that is undefined.
void post_power(kernel::Solver& solver, kernel::View z, kernel::View x, kernel::View y);

/// Exactly one of the choices must be true by other means. `z` equals the item that it stands for.
void post_element(kernel::Solver& solver, kernel::View z, std::span<const kernel::Lit> choices,
                  std::span<const kernel::View> items);
/// The same over constants, with every value of `z` kept only while a choice gives it.
void post_lookup(kernel::Solver& solver, kernel::View z, std::span<const kernel::Lit> choices,
                 std::span<const std::int64_t> items);
/// The literal of `x in values`.
kernel::Lit membership(kernel::Solver& solver, kernel::View x, const domain::IntSet& values);

/// If `condition` is true, the filter's verdict on `xs` is `truth`. The filter must outlive the solver.
void post_filter(kernel::Solver& solver, const std::function<bool(std::span<Range>)>& filter,
                 std::vector<kernel::View> xs, kernel::Lit condition, bool truth);

}  // namespace subdef::discrete

#pragma once

#include <cstdint>

#include "mixed/residual.hpp"
#include "search/real/solve.hpp"

namespace subdef::mixed {

/// What is known of a real objective, as a value to minimise.
struct Incumbent {
  double best = interval::kInfinity;   ///< of a proved solution
  double least = interval::kInfinity;  ///< no solution in the parts that were given up is below it

  /// Only solutions below this are worth finding.
  double ceiling(const Options& options) const;
};

/// Asks the numeric solver about residual problems, and finds out which premises a refutation needs.
class Refuter {
 public:
  Refuter(const Theory& theory, kernel::Solver& solver, const model::Run& run, Incumbent& incumbent);

  /// Searches for solutions better than the incumbent, or for all of them.
  model::Outcome solve(const model::Model& residual, std::uint64_t nodes, bool all,
                       const std::function<bool(const model::Solution&)>& on_solution);
  /// Whether so many boxes show that it has no solution that matters. With none, it is only screened.
  bool refutes(const model::Model& residual, std::uint64_t nodes);
  /// The search will not come back to this problem, so its bound stays.
  void give_up(const model::Outcome& outcome);
  /// The facts behind a problem that took `nodes` boxes to refute, as few as are worth finding.
  kernel::Facts reason(Residual refuted, std::uint64_t nodes);

  /// No solution of the problem is below this, as a value to minimise.
  double bound_of(const model::Outcome& outcome) const;

  std::uint64_t calls() const { return calls_; }
  std::uint64_t boxes() const { return boxes_; }

 private:
  std::optional<kernel::Facts> reason_from_ray(const Residual& refuted) const;
  std::vector<Premise> slack_atoms(const Residual& residual);

  const Theory& theory_;
  kernel::Solver& solver_;
  const model::Run& run_;
  Incumbent& incumbent_;
  double gain_per_test_[2] = {1, 1};  ///< the share of premises dropped lately, by screening and by search
  std::uint64_t reasons_ = 0, calls_ = 0, boxes_ = 0;
};

std::uint64_t boxes_of(const model::Outcome& outcome);

/// Tries to refute the relaxation before all discrete variables are fixed. That brings in Newton's method and linear
/// programming, at a price, so it is tried less and less often while it fails.
class RelaxationCheck : public kernel::Propagator {
 public:
  RelaxationCheck(kernel::Solver& solver, const Theory& theory, Refuter& refuter);

  bool propagate(kernel::Store& store) override;

 private:
  const Theory& theory_;
  Refuter& refuter_;
  double pause_ = 1;
  double waited_ = 0;
};

}  // namespace subdef::mixed

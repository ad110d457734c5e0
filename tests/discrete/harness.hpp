// Checks any constraint's propagators against enumeration on small random domains.
#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <vector>

#include "discrete/arithmetic/arithmetic.hpp"
#include "kernel/solver.hpp"

namespace subdef::testing {

using Values = std::vector<std::int64_t>;
using Views = std::vector<kernel::View>;

/// A value for each of the solver's variables.
struct Point {
  std::int64_t operator()(kernel::View x) const {
    return ((x.side & 1) != 0 ? -integers[x.variable()] : integers[x.variable()]) + x.offset;
  }
  Values operator()(const Views& xs) const;
  /// A literal must come from Trial::literal.
  bool operator()(kernel::Lit literal) const;

  const kernel::Solver& solver;
  Values integers;
};

/// One random instance: ask it for arguments, post the constraint on them, and then call `check`.
class Trial {
 public:
  explicit Trial(std::uint64_t seed) : arithmetic(solver), random_(seed) {}

  std::int64_t number(std::int64_t lower, std::int64_t upper);
  bool chance(int percent) { return number(1, 100) <= percent; }
  Values numbers(std::size_t count, std::int64_t lower, std::int64_t upper);

  /// Mostly a new variable whose domain, which may have holes, lies in the range. Sometimes a constant, or an earlier
  /// variable again, as it was or mirrored. It is always a constant once the instance is as large as can be enumerated.
  kernel::View view(std::int64_t lower, std::int64_t upper);
  Views views(std::size_t count, std::int64_t lower, std::int64_t upper);
  /// A new variable with exactly this domain.
  kernel::View variable(const domain::IntSet& values);
  kernel::Lit literal();

  /// Fails the test unless the solver finds each point that satisfies `holds` once and no other, both with learning
  /// and without, and every reason held in time and implies what it explains.
  void check(const std::function<bool(const Point&)>& holds);

  /// Fails the test unless propagation at the root leaves only values that some solution has.
  void check_domain_consistency(const std::function<bool(const Point&)>& holds);

  kernel::Solver solver;
  discrete::Arithmetic arithmetic;

 private:
  std::vector<Values> enumerate(const std::function<bool(const Point&)>& holds);

  std::mt19937_64 random_;
  Views variables_;
  std::vector<Values> domains_;
  std::uint64_t points_ = 1;
};

/// Runs `body` on so many seeded trials, up to the first that fails. `--gtest_shuffle` changes the seeds.
void for_each_trial(int count, const std::function<void(Trial&)>& body);

}  // namespace subdef::testing

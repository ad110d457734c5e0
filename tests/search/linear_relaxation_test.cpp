#include "search/discrete/linear_relaxation.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "discrete/harness.hpp"

namespace subdef::testing {
namespace {

using discrete::Sum;

TEST(LinearRelaxation, AgreesWithEnumeration) {
  for_each_trial(400, [](Trial& trial) {
    const Views xs = trial.views(4, -2, 3);
    const kernel::Lit switches[] = {trial.literal(), trial.literal()};
    std::vector<Sum> sums(4);
    for (Sum& sum : sums) {
      for (const kernel::View x : xs) sum.integers.push_back({trial.number(-4, 4), x});
      for (const kernel::Lit literal : switches) sum.booleans.push_back({trial.number(-4, 4), literal});
      sum.constant = trial.number(-8, 2);
    }
    if (trial.chance(30)) sums[1] = negated(sums[0]);
    for (const Sum& sum : sums) trial.arithmetic.post_at_most_zero(sum);
    search::add_linear_relaxation(trial.solver, trial.arithmetic.inequalities(),
                                  trial.chance(80) ? std::optional(xs[0]) : std::nullopt);
    trial.check([&](const Point& at) {
      return std::all_of(sums.begin(), sums.end(), [&](const Sum& sum) {
        kernel::Wide total = sum.constant;
        for (const kernel::Term term : sum.integers) total += kernel::Wide{term.coefficient} * at(term.view);
        for (const discrete::BooleanTerm term : sum.booleans) total += at(term.literal) ? term.coefficient : 0;
        return total <= 0;
      });
    });
  });
}

// Covering the edges of a cycle of 9 takes 4.5 nodes in the relaxation, where bounds alone see 0.
TEST(LinearRelaxation, BoundsACoveringProblemAtTheRoot) {
  kernel::Solver solver;
  discrete::Arithmetic arithmetic(solver);
  const kernel::View cost = solver.add_integer(0, 9);
  Sum total{{{-1, cost}}, {}, 0};
  for (int i = 0; i < 9; ++i) total.booleans.push_back({1, solver.add_boolean()});
  for (int i = 0; i < 9; ++i) {
    arithmetic.post_at_most_zero({{}, {{-1, total.booleans[i].literal}, {-1, total.booleans[(i + 1) % 9].literal}}, 1});
  }
  arithmetic.post_zero(total);
  search::add_linear_relaxation(solver, arithmetic.inequalities(), cost);
  ASSERT_TRUE(solver.propagate());
  EXPECT_EQ(solver.lower(cost), 5);
}

}  // namespace
}  // namespace subdef::testing

// Which method gets a nonlinear model, and what the two report together.
#include <gtest/gtest.h>

#include "engine/solve.hpp"
#include "interval/interval.hpp"
#include "support/real_model.hpp"

namespace subdef::engine {
namespace {

using testing::Real;
using testing::RealModel;

struct Reported {
  model::Outcome outcome;
  std::vector<model::Solution> solutions;
  std::optional<Range> last_progress;
};

Reported solve_and_listen(const model::Model& model, const Options& options = {}) {
  const model::Stop stop;
  Reported reported;
  model::Run run{options, stop};
  run.on_solution = [&](const model::Solution& solution) { return reported.solutions.push_back(solution), true; };
  run.on_progress = [&](const Progress& progress) { reported.last_progress = progress.objective; };
  reported.outcome = solve(model, run);
  return reported;
}

/// Returns the sum of so many reals whose squares add up to at most their number.
Real sum_in_ball(RealModel& model, int size) {
  Real sum = model.number(0), squares = sum;
  for (int i = 0; i < size; ++i) {
    const Real x = model.var();
    sum = sum + x;
    squares = squares + x * x;
  }
  model.at_most(squares, size);
  return sum;
}

TEST(GlobalOptimum, ATinyModelGoesToTheBoxSolverAndALargeOneToBranchAndCut) {
  for (const int size : {2, 40}) {
    for (const unsigned threads : {1U, 2U}) {
      RealModel model;
      model.maximize(sum_in_ball(model, size));
      Options options;
      options.threads = threads;
      const Reported reported = solve_and_listen(model, options);
      EXPECT_EQ(reported.outcome.status, Status::optimal);
      EXPECT_TRUE(interval::Interval(reported.outcome.objective.value()).contains(size));
      EXPECT_EQ(reported.outcome.statistics.contains("local_solves"), size == 40);
      EXPECT_NEAR(reported.last_progress.value().lower, size, 1e-3);
    }
  }
}

TEST(GlobalOptimum, WhatBranchAndCutGivesUpIsHandedOn) {
  RealModel model;
  const Real n{&model, model.expr(model.add_integer(domain::IntSet(1, 5)))}, x = model.var(),
                                                                             y = model.var({0, HUGE_VAL});
  model.at_most(x * n, y * y);
  model.minimize(x - y);
  EXPECT_EQ(solve_and_listen(model).outcome.status, Status::unbounded);
}

TEST(GlobalOptimum, ALargeMixedModelNeedsNoObjective) {
  for (const int least : {3, 4}) {
    RealModel model;
    const Real n{&model, model.expr(model.add_integer(domain::IntSet(least, 9)))};
    model.at_most(9 * n, sum_in_ball(model, 30));
    const Reported reported = solve_and_listen(model);
    EXPECT_EQ(reported.outcome.status, least == 3 ? Status::satisfied : Status::unsatisfiable);
    EXPECT_EQ(reported.solutions.size(), least == 3 ? 1U : 0U);
    EXPECT_FALSE(reported.outcome.objective);
  }
}

}  // namespace
}  // namespace subdef::engine

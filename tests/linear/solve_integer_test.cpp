#include "linear/solve_integer.hpp"

#include <gtest/gtest.h>

namespace subdef::linear {
namespace {

constexpr std::int64_t kCoins[] = {100'003, 200'009, 300'011}, kAmount = 9'234'567'891;

struct Coins {
  Coins() {
    std::vector<model::ExprId> paid;
    for (const std::int64_t coin : kCoins) {
      counts.push_back(model.expr(model.add_integer(domain::IntSet(0, 10'000'000))));
      paid.push_back(model.dag.mul(model.dag.integer(coin), counts.back()));
    }
    model.require(model.dag.eq(model.dag.make(model::Op::add, paid), model.dag.integer(kAmount)));
    run.on_solution = [this](const model::Solution& solution) {
      solutions.push_back(solution.integers);
      return true;
    };
  }

  model::Model model;
  std::vector<model::ExprId> counts;
  model::Stop stop;
  model::Run run{{}, stop};
  std::vector<std::vector<std::int64_t>> solutions;
};

TEST(SolveInteger, FindsOneSolutionOfAHardEquation) {
  Coins coins;
  const model::Outcome outcome = solve_integer(coins.model, coins.run).value();
  EXPECT_EQ(outcome.status, Status::satisfied);
  EXPECT_FALSE(outcome.complete);
  ASSERT_EQ(coins.solutions.size(), 1U);
  const std::vector<std::int64_t>& counts = coins.solutions[0];
  EXPECT_EQ(counts[0] * kCoins[0] + counts[1] * kCoins[1] + counts[2] * kCoins[2], kAmount);
}

TEST(SolveInteger, LeavesAllSolutionsToOthers) {
  Coins coins;
  coins.run.options.all = true;
  EXPECT_FALSE(solve_integer(coins.model, coins.run));
  EXPECT_TRUE(coins.solutions.empty());
}

TEST(SolveInteger, KeepsAStrictInequalityOverIntegers) {
  for (const std::int64_t limit : {36'643, 36'644}) {
    Coins coins;
    model::Dag& dag = coins.model.dag;
    const model::ExprId count = dag.make(model::Op::add, coins.counts);
    coins.model.require(dag.lt(count, dag.integer(limit)));
    coins.model.objective = model::Objective{count};
    const model::Outcome outcome = solve_integer(coins.model, coins.run).value();
    EXPECT_EQ(outcome.status, limit == 36'643 ? Status::unsatisfiable : Status::optimal);
    EXPECT_EQ(outcome.integer_objective.value_or(domain::IntRange{36'643, 0}).lower, 36'643);
  }
}

}  // namespace
}  // namespace subdef::linear

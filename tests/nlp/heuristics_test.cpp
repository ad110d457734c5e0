#include "nlp/heuristics.hpp"

#include <gtest/gtest.h>

#include "nlp/posed.hpp"

namespace subdef::nlp {
namespace {

using testing::Real;
using testing::RealModel;

/// Plants with fixed costs share a demand at quadratic costs. `least` gets the optimum, by enumeration.
RealModel plants(unsigned seed, double& least) {
  constexpr int kPlants = 7;
  constexpr double kDemand = 10;
  std::mt19937 random(seed);
  RealModel model;
  Real total = model.number(0), cost = total;
  std::vector<double> fixed, steepness;
  for (int i = 0; i < kPlants; ++i) {
    const Real amount = model.var({0, kDemand}), open = {&model, model.expr(model.add_boolean())};
    model.at_most(amount, kDemand * open);
    total = total + amount;
    cost = cost + fixed.emplace_back(10 + random() % 40) * open +
           steepness.emplace_back(1 + random() % 5) * power(amount, 2);
  }
  model.equal(total, kDemand);
  model.minimize(cost);
  least = HUGE_VAL;
  for (unsigned open = 1; open < 1U << kPlants; ++open) {
    double sum = 0, conductance = 0;
    for (int i = 0; i < kPlants; ++i) {
      if ((open >> i & 1) != 0) sum += fixed[i], conductance += 1 / steepness[i];
    }
    least = std::min(least, sum + kDemand * kDemand / conductance);
  }
  return model;
}

TEST(Heuristics, FindSolutionsAndImproveThemToTheOptimum) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    double least = 0;
    const RealModel model = plants(seed, least);
    Posed posed(model);
    Heuristics heuristics(model, posed.tape, posed.stop, seed);
    const Point relaxed = posed.minimize().point;
    const Heuristics::Request request = {posed.bounds, 3'000'000};
    for (const auto method : {&Heuristics::round, &Heuristics::dive, &Heuristics::dive, &Heuristics::pump}) {
      const Heuristics::Found found = (heuristics.*method)(relaxed, request);
      ASSERT_TRUE(found) << seed;
      EXPECT_GT(found->objective, least - 1e-6);
      EXPECT_TRUE(posed.is_confirmed(posed.prover.prove(found->point)));
    }
    const Heuristics::Found best = heuristics.improve(heuristics.dive(relaxed, request)->point, request);
    ASSERT_TRUE(best);
    EXPECT_NEAR(best->objective, least, 1e-5) << seed;
    EXPECT_FALSE(heuristics.dive(relaxed, {posed.bounds, request.work, least - 1e-3}));
  }
}

TEST(Heuristics, MultistartLeavesALocalMinimumAndKeepsToItsWork) {
  RealModel model;
  const Real x = model.var({-3, 4}), n = {&model, model.expr(model.add_integer(domain::IntSet::of_values({-2, 1, 5})))};
  model.minimize(apply(model::Op::cos, 4 * x) + 0.125 * power(x - n, 2) + power(n - 4, 2));
  Posed posed(model);
  Heuristics heuristics(model, posed.tape, posed.stop, 1);
  const Heuristics::Found found = heuristics.multistart({posed.bounds, 2'000'000});
  ASSERT_TRUE(found);
  EXPECT_EQ(found->point[1], 5);
  EXPECT_NEAR(found->point[0], 1.25 * M_PI, 0.03);
  EXPECT_LT(heuristics.work(), 2'100'000);
}

}  // namespace
}  // namespace subdef::nlp

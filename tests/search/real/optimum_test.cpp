#include <gtest/gtest.h>

#include <cmath>

#include "answer.hpp"

namespace subdef::search {
namespace {

void expect_optimum(const RealModel& model, double value, double digits = 1e-14) {
  const RealAnswer answer = solve(model);
  ASSERT_EQ(answer.status, Status::optimal) << value;
  EXPECT_TRUE(answer.complete);
  EXPECT_LE(answer.objective->lower, value + digits);
  EXPECT_GE(answer.objective->upper, value - digits);
  EXPECT_LE(answer.objective->upper - answer.objective->lower, std::max(1e-9, 1.001e-6 * std::fabs(value)));
  model::Evaluator evaluator(model);
  evaluator.load(answer.solutions.back());
  EXPECT_NE(evaluator.verdict(), model::Truth::no);
}

void state_hock_schittkowski_71(RealModel& model) {
  const Real a = model.var({1, 5}), b = model.var({1, 5}), c = model.var({1, 5}), d = model.var({1, 5});
  model.at_least(a * b * c * d, 25);
  model.equal(a * a + b * b + c * c + d * d, 40);
  model.minimize(a * d * (a + b + c) + c);
}

TEST(Optimum, WithAnEquation) {
  RealModel model;
  state_hock_schittkowski_71(model);
  expect_optimum(model, 17.0140173, 1e-7);
}

TEST(Optimum, OfALargeModelIsFoundAtTheRoot) {
  constexpr int kSteps = 600;
  RealModel model;
  Real before = model.number(1), cost = model.number(0);
  for (int step = 0; step < kSteps; ++step) {
    const Real state = model.var({-5, 5}), control = model.var({-5, 5});
    model.equal(state, apply(Op::sin, before) + control);
    cost = cost + power(state - 1, 2) + power(control - 1 + apply(Op::sin, model.number(1)), 2) + 1;
    before = state;
  }
  model.minimize(cost);
  const RealAnswer answer = solve(model, {}, {{}, 1});
  ASSERT_FALSE(answer.solutions.empty());
  EXPECT_NEAR(answer.objective->upper, kSteps, 1e-6);
}

TEST(Optimum, WithNoProofIsACandidateWithItsResidual) {
  RealModel model;
  const Real x = model.var({1, 2}), y = model.var({1, 2}), z = model.var({0, 30});
  model.equal(apply(Op::exp, x + y), z + model.fraction(1, 10));
  model.equal(apply(Op::exp, x) * apply(Op::exp, y), z + model.fraction(1, 10));
  model.minimize(power(x - 1.5, 2) + power(y - 1.25, 2));
  const RealAnswer answer = solve(model, {}, {{}, 50});
  EXPECT_EQ(answer.status, Status::unknown);
  ASSERT_EQ(answer.count(Proof::candidate), 1);
  EXPECT_EQ(answer.holding({1.5, 1.25, std::exp(2.75) - 0.1}, 1e-3), 1);
  EXPECT_NE(answer.notes.at(0).find("misses the constraints by at most"), std::string::npos);
}

TEST(Optimum, AmongManyLocalOnes) {
  RealModel camel;
  const Real x = camel.var(), y = camel.var();
  camel.minimize(4 * power(x, 2) - camel.fraction(21, 10) * power(x, 4) + camel.fraction(1, 3) * power(x, 6) + x * y -
                 4 * power(y, 2) + 4 * power(y, 4));
  expect_optimum(camel, -1.0316284534898774);
}

TEST(Optimum, OfAMaximumOnACircle) {
  RealModel model;
  const Real x = model.var(), y = model.var();
  model.equal(x * x + y * y, 3);
  model.maximize(x + y);
  expect_optimum(model, std::sqrt(6));
}

TEST(Optimum, OfALinearProgramWithFreeVariables) {
  RealModel model;
  const Real x = model.var(), y = model.var();
  model.at_most(x + model.fraction(3, 10) * y, 4);
  model.at_most(model.fraction(7, 10) * x - y, 2);
  model.maximize(x);
  expect_optimum(model, 4.6 / 1.21);
}

TEST(Optimum, OfLeastSquaresWithFreeVariables) {
  RealModel model;
  const Real slope = model.var(), offset = model.var();
  model.minimize(power(slope + offset - 1, 2) + power(2 * slope + offset - 3, 2) + power(3 * slope + offset - 4, 2));
  expect_optimum(model, 1.0 / 6);
}

TEST(Optimum, OfAConvexQuadraticWithFreeVariables) {
  RealModel model;
  const Real x = model.var(), y = model.var();
  model.minimize(x * x + x * y + y * y - 3 * x);
  expect_optimum(model, -3);
}

TEST(Optimum, OfACanAndACrateOfAnySize) {
  RealModel can;
  const Real r = can.var({0, HUGE_VAL}), h = can.var({0, HUGE_VAL});
  can.equal(power(r, 2) * h, 2);
  can.minimize(power(r, 2) + r * h);
  expect_optimum(can, 3);

  RealModel crate;
  const Real x = crate.var({0, HUGE_VAL}), y = crate.var({0, HUGE_VAL}), z = crate.var({0, HUGE_VAL});
  crate.equal(x * y + y * z + z * x, 3);
  crate.maximize(x * y * z);
  expect_optimum(crate, 1);
}

TEST(Optimum, OfIndependentTermsAddsUp) {
  // Each term has many local minima, and the global ones nearly cancel.
  RealModel model;
  Real total = model.number(399.5);
  for (int i = 0; i < 40; ++i) {
    const Real x = model.var({-50, 50}) - 0.25 * i;
    total = total + power(x, 2) - 10 * apply(Op::cos, 6 * x);
  }
  model.minimize(total);
  expect_optimum(model, -0.5);
  model.maximize(-2 * total);
  expect_optimum(model, 1);

  const Real free = model.var();
  model.minimize(total + free);
  EXPECT_EQ(solve(model).status, Status::unbounded);
  model.at_most(power(model.var(), 2), -1);
  EXPECT_EQ(solve(model).status, Status::unsatisfiable);
}

TEST(Optimum, OfAPortfolio) {
  // The covariance is I + J / 2, so equal shares are best.
  RealModel model;
  std::vector<Real> shares;
  Real total = model.number(0), risk = total;
  for (int i = 0; i < 12; ++i) total = total + shares.emplace_back(model.var({0, 1}));
  for (const Real x : shares) {
    for (const Real y : shares) risk = risk + (x.id == y.id ? 1.5 : 0.5) * x * y;
  }
  model.equal(total, 1);
  model.minimize(risk);
  expect_optimum(model, 0.5 + 1.0 / 12);
}

TEST(Optimum, AtAKinkAJumpAndAnOpenEnd) {
  RealModel kink;
  const Real x = kink.var({-5, 5}), y = kink.var({-5, 5});
  kink.minimize(apply(Op::abs, x - kink.fraction(1, 3)) + apply(Op::abs, x + y));
  expect_optimum(kink, 0);

  RealModel jump;
  const Real z = jump.var({0.5, 5});
  jump.minimize(z - 2 * apply(Op::floor, z) + power(z - 2, 2));
  expect_optimum(jump, -2);

  RealModel open;
  const Real w = open.var();
  open.less(open.number(1), w);
  open.minimize(w);
  expect_optimum(open, 1);
}

TEST(Optimum, WithComplementarity) {
  RealModel model;
  const Real x = model.var({0, 10}), y = model.var({0, 10});
  model.equal(x * y, 0);
  model.minimize(power(x - 1, 2) + power(y - 2, 2));
  expect_optimum(model, 1);
}

TEST(Optimum, AtADecimalEnd) {
  RealModel model;
  model.minimize(model.var(model.fraction(1, 10), model.number(1)));
  const RealAnswer answer = solve(model);
  EXPECT_EQ(answer.status, Status::optimal);
  EXPECT_LT(answer.objective->lower, 0.1);
  EXPECT_GE(answer.objective->upper, 0.1);
}

TEST(Optimum, OfAConstant) {
  RealModel model;
  model.maximize(model.number(3));
  expect_optimum(model, 3);
}

TEST(Optimum, AToleranceRelaxesEquations) {
  RealModel model;
  const Real x = model.var({0, 5});
  model.equal(power(x, 2), 4);
  model.maximize(x);
  Options options;
  options.eq_tolerance = 5;
  EXPECT_NEAR(solve(model, options).objective->lower, 3, 1e-5);
}

TEST(Optimum, InfeasibleIsToldFromUnbounded) {
  const auto status_of = [](auto state) {
    RealModel model;
    const Real x = model.var(), y = model.var();
    state(model, x, y);
    return solve(model).status;
  };
  EXPECT_EQ(status_of([](RealModel& m, Real x, Real) { m.minimize(x); }), Status::unbounded);
  EXPECT_EQ(status_of([](RealModel& m, Real x, Real y) { m.maximize(x * y); }), Status::unbounded);
  EXPECT_EQ(status_of([](RealModel& m, Real x, Real) { m.maximize(apply(Op::ln, x)); }), Status::unbounded);
  EXPECT_EQ(status_of([](RealModel& m, Real x, Real) { m.minimize(apply(Op::ln, x)); }), Status::unbounded);
  EXPECT_EQ(status_of([](RealModel& m, Real x, Real) {
              m.less(m.number(0), x);
              m.maximize(1 / x);
            }),
            Status::unbounded);
  EXPECT_EQ(status_of([](RealModel& m, Real x, Real y) {
              m.equal(y, power(x, 2));
              m.maximize(y);
            }),
            Status::unbounded);
  EXPECT_EQ(status_of([](RealModel& m, Real x, Real y) {
              m.at_most(x - 3 * y, 1);
              m.at_most(3 * y - x, 1);
              m.maximize(x + y);
            }),
            Status::unbounded);
  EXPECT_EQ(status_of([](RealModel& m, Real x, Real y) {
              m.at_most(x - y, -1);
              m.at_most(2 * y - 2 * x, -1);
              m.minimize(x);
            }),
            Status::unsatisfiable);
  EXPECT_EQ(status_of([](RealModel& m, Real x, Real) { m.minimize(apply(Op::exp, x)); }), Status::optimal);
  EXPECT_NE(status_of([](RealModel& m, Real x, Real) { m.minimize(1e-40 * power(x, 2) - x); }), Status::unbounded);
}

TEST(Optimum, ABudgetLeavesAValidBound) {
  RealModel model;
  state_hock_schittkowski_71(model);
  for (const std::uint64_t nodes : {0, 1, 2, 3}) {
    const RealAnswer answer = solve(model, {}, {{}, nodes});
    EXPECT_LE(answer.objective->lower, 17.0140173);
    EXPECT_GE(answer.objective->upper, 17.0140172);
    EXPECT_LE(answer.statistics.at("nodes"), nodes);
  }
}

TEST(Optimum, ACutoffHidesWorseSolutions) {
  RealModel model;
  state_hock_schittkowski_71(model);
  const RealAnswer none = solve(model, {}, {17.0, 100'000});
  EXPECT_EQ(none.status, Status::unsatisfiable);
  EXPECT_GT(none.objective->lower, 16.9999);
  EXPECT_EQ(solve(model, {}, {17.1, 100'000}).status, Status::optimal);
}

TEST(Optimum, TheBoundNeverPassesAPlantedSolution) {
  int optimal = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    PlantedModel model(seed, 1 + seed % 3, seed % 5 != 0);
    if (seed % 2 == 0) model.add_inequality(2);
    if (seed % 3 == 2) model.add_equation(1);
    const PlantedModel::Twins goal = model.expression(2);
    // The distance to the planted point makes it the optimum of many, where a wrong bound shows best.
    Real distance = model.number(0);
    for (model::VarId i = 0; i < model.point.size(); ++i) {
      distance = distance + apply(Op::abs, Real{&model, model.expr(i)} - model.point[i]);
    }
    model.minimize(goal.varying + (seed % 4) * 10.0 * distance);
    const RealAnswer answer = solve(model, {}, {{}, 200});
    optimal += answer.status == Status::optimal;
    EXPECT_NE(answer.status, Status::unsatisfiable);
    EXPECT_LE(answer.objective->lower, enclose_constant(model.dag, goal.planted.id)->upper);
    if (answer.solutions.empty() || answer.solutions.back().proof == Proof::candidate) continue;
    model::Evaluator evaluator(model);
    evaluator.load(answer.solutions.back());
    ASSERT_NE(evaluator.verdict(), model::Truth::no);
    EXPECT_LE(evaluator.range(model.objective->expr)->lower, answer.objective->upper);
  }
  EXPECT_GT(optimal, 400);
}

}  // namespace
}  // namespace subdef::search

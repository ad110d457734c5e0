#include <gtest/gtest.h>

#include "nlp/posed.hpp"

namespace subdef::nlp {
namespace {

using model::Op;
using testing::Real;
using testing::RealModel;

Real sum_of(const std::vector<Real>& terms) {
  std::vector<model::ExprId> ids;
  for (const Real& term : terms) ids.push_back(term.id);
  return {terms[0].model, terms[0].model->dag.make(Op::add, ids)};
}

TEST(LocalSolver, SolvesHockAndSchittkowski71WithMultipliers) {
  RealModel model;
  const Real a = model.var({1, 5}), b = model.var({1, 5}), c = model.var({1, 5}), d = model.var({1, 5});
  model.at_least(a * b * c * d, 25);
  model.equal(a * a + b * b + c * c + d * d, 40);
  model.minimize(a * d * (a + b + c) + c);
  Posed posed(model);
  const LocalResult result = posed.solver.minimize(Point{1, 5, 5, 1}, posed.bounds);
  ASSERT_EQ(result.status, LocalStatus::optimal);
  EXPECT_NEAR(result.objective, 17.0140173, 1e-6);
  EXPECT_NEAR(result.multipliers[0], -0.55229366, 1e-6);
  EXPECT_NEAR(result.multipliers[1], 0.16146857, 1e-6);
  EXPECT_LT(result.iterations, 20);
}

/// Convex programs whose optimum is planted by choosing the objective's slope to match random multipliers.
TEST(LocalSolver, FindsPlantedMinima) {
  for (unsigned seed = 0; seed < 150; ++seed) {
    std::mt19937 random(seed);
    const auto pick = [&](int count) { return static_cast<int>(random() % count); };
    RealModel model;
    const int size = 2 + pick(12);
    std::vector<Real> offsets, goal;
    Point slopes(size);
    for (int j = 0; j < size; ++j) {
      const double at = pick(17) - 8, unit = std::exp2(pick(13) - 4);
      const int kind = pick(4);
      const Range bounds = {kind == 0   ? at * unit
                            : kind == 1 ? (at - 3) * unit
                                        : -HUGE_VAL,
                            kind == 3 ? HUGE_VAL : (at + 5) * unit};
      offsets.push_back((1 / unit) * model.var(bounds) - at);
      if (kind == 0) slopes[j] = pick(3);
      goal.push_back(pick(2) == 0 ? power(offsets[j], 2) : apply(Op::cosh, 0.25 * offsets[j]) - 1);
    }
    for (int rows = pick(2 * size); rows > 0; --rows) {
      const int i = pick(size), j = pick(size), k = pick(size), kind = pick(4);
      const double p = pick(7) - 3, q = 1 + pick(3), multiplier = kind == 0 ? pick(5) - 2 : kind == 1 ? 0 : pick(3);
      const Real linear = p * offsets[i] + q * offsets[j];
      kind == 0 ? model.equal(linear, 0) : model.at_most(linear + power(offsets[k], 2), kind == 1 ? 2 : 0);
      if (kind > 1) model.constraints.back().condition = model.dag.le(linear.id, model.dag.real(0));
      slopes[i] -= multiplier * p;
      slopes[j] -= multiplier * q;
    }
    for (int j = 0; j < size; ++j) goal.push_back(slopes[j] * offsets[j]);
    model.minimize(sum_of(goal));
    Posed posed(model);
    const LocalResult result = posed.minimize();
    EXPECT_TRUE(result.is_feasible()) << seed;
    EXPECT_NEAR(result.objective, 0, 1e-6) << seed;
    const Witness witness = posed.prover.prove(result.point);
    ASSERT_TRUE(witness.is_proved()) << seed;
    EXPECT_GE(witness.objective.upper(), 0) << seed;
    EXPECT_LT(witness.objective.upper(), 1e-6) << seed;
    EXPECT_TRUE(posed.is_confirmed(witness)) << seed;
  }
}

TEST(LocalSolver, RestoresFeasibilityWhereNewtonStepsJam) {
  // Waechter and Biegler, "Failure of global convergence for a class of interior point methods".
  RealModel model;
  const Real x = model.var(), s = model.var({0, HUGE_VAL}), t = model.var({0, HUGE_VAL}), y = model.var();
  model.equal(x * x - s, 1);
  model.equal(x + y - t, 0.5);
  model.equal(y + apply(Op::sin, y) - 0.5 * apply(Op::sin, y + x) + 0.5 * apply(Op::sin, x), 0);
  model.minimize(x);
  Posed posed(model);
  const LocalResult result = posed.solver.minimize(Point{0.25, 1, 1, 0}, posed.bounds);
  EXPECT_EQ(result.status, LocalStatus::optimal);
  EXPECT_NEAR(result.objective, 1, 1e-7);
}

TEST(LocalSolver, TellsInfeasibleFixings) {
  RealModel model;
  const Real x = model.var({-9, 9}), y = model.var({-9, 9}), on = {&model, model.expr(model.add_boolean())};
  model.at_most(power(x + y, 2) + power(x - y, 2), 2);
  model.at_least(x + y - 1.5 * on, 0);
  model.at_most(x - 10 * on, 0.25);
  model.maximize(x + y);
  Posed posed(model);
  posed.bounds[2] = Interval(1);
  EXPECT_EQ(posed.minimize().status, LocalStatus::infeasible);
  posed.bounds[2] = Interval(0);
  const LocalResult result = posed.minimize();
  EXPECT_EQ(result.status, LocalStatus::optimal);
  EXPECT_NEAR(result.objective, -0.25 - std::sqrt(1 - 0.0625), 1e-7);
  EXPECT_NEAR(result.multipliers[2], 1 - 0.25 / std::sqrt(1 - 0.0625), 1e-6);  // of a row that became a bound
}

TEST(LocalSolver, TellsAViolationThatPropagationMisses) {
  RealModel model;
  const Real x = model.var(), y = model.var(), z = model.var();
  model.at_most(power(x + y, 2) + power(y + z, 2) + power(z + x, 2), 3);
  model.at_least(x + y + z, 1.6);
  model.minimize(x);
  const LocalResult result = Posed(model).minimize();
  EXPECT_EQ(result.status, LocalStatus::infeasible);
  EXPECT_LT(result.iterations, 40);
}

TEST(LocalSolver, KeepsTheBoundsOfAnObjectiveVariable) {
  RealModel model;
  const Real x = model.var({-3, 3}), y = model.var({-3, 3}), z = model.var();
  model.equal(z, power(x - y - 1, 2) + power(x + y, 2) + 2);
  model.minimize(z);
  Posed posed(model);
  EXPECT_NEAR(posed.minimize().objective, 2, 1e-7);
  posed.bounds[2] = Interval::at_least(3);
  const LocalResult result = posed.minimize();
  EXPECT_TRUE(result.is_feasible());
  EXPECT_NEAR(result.objective, 3, 1e-7);
}

TEST(LocalSolver, ProjectsAndRoundsOffKinks) {
  RealModel model;
  const Real x = model.var(), y = model.var();
  model.at_most(x * x + y * y, 25);
  model.minimize(apply(Op::abs, x - 1) + 2 * x.make(Op::max, {(y - x).id, (x - y).id}));
  Posed posed(model);
  EXPECT_NEAR(posed.minimize().objective, 0, 1e-7);
  const Point far = {6, 8};
  const LocalResult nearest = posed.minimize({.nearest = far});
  EXPECT_NEAR(nearest.point[0], 3, 1e-6);
  EXPECT_NEAR(nearest.point[1], 4, 1e-6);
}

TEST(LocalSolver, HangsALongChainAndProvesIt) {
  constexpr int kLinks = 1000;
  RealModel model;
  std::vector<Real> xs{model.number(0)}, ys{model.number(0)};
  Point start;
  for (int i = 1; i <= kLinks; ++i) {
    xs.push_back(i < kLinks ? model.var() : model.number(0.5 * kLinks));
    ys.push_back(i < kLinks ? model.var() : model.number(0));
    model.equal(power(xs[i] - xs[i - 1], 2) + power(ys[i] - ys[i - 1], 2), 1);
    if (i < kLinks) start.insert(start.end(), {0.5 * i, 1.5 * i * (i - kLinks) / kLinks});
  }
  model.minimize(sum_of(ys));
  Posed posed(model);
  const LocalResult result = posed.solver.minimize(start, posed.bounds);
  ASSERT_EQ(result.status, LocalStatus::optimal);
  const Witness witness = posed.prover.prove(result.point);
  ASSERT_TRUE(witness.is_proved());
  // The catenary a * cosh(x / a), where sinh(t) = 2 t for t = span / 2a.
  const double t = 2.1773189849653, a = 0.25 * kLinks / t;
  EXPECT_NEAR(witness.objective.upper() / (a * a * (t - std::sinh(t) * std::cosh(t))), 1, 1e-5);
}

TEST(LocalSolver, GivesALongOperandItsOwnVariable) {
  constexpr int kSize = 2000;
  RealModel model;
  std::vector<Real> xs, squares;
  for (int j = 0; j < kSize; ++j) squares.push_back(power(xs.emplace_back(model.var({0, 9})), 2));
  model.minimize(sum_of(squares) - 2 * kSize * apply(Op::ln, sum_of(xs)));
  Posed posed(model);
  const LocalResult result = posed.minimize();
  EXPECT_EQ(result.status, LocalStatus::optimal);
  EXPECT_NEAR(result.point[7], 1, 1e-4);
  EXPECT_LT(posed.solver.work(), 2 * kSize * kSize);
}

TEST(LocalSolver, KeepsToItsLimits) {
  RealModel model;
  const Real x = model.var({-5, 5}), y = model.var({-5, 5});
  model.minimize(100 * power(y - x * x, 2) + power(x - 1, 2));
  Posed posed(model);
  EXPECT_EQ(posed.minimize({.iterations = 2}).iterations, 2);
  EXPECT_EQ(posed.minimize({.work = 1}).status, LocalStatus::feasible);
  EXPECT_NEAR(posed.minimize().objective, 0, 1e-8);
  posed.stop.request();
  EXPECT_LE(posed.minimize().iterations, 1);
}

}  // namespace
}  // namespace subdef::nlp

#include "nonlinear/solve.hpp"

#include <gtest/gtest.h>

#include "nonlinear/planted_program.hpp"
#include "presolve/normal_form.hpp"

namespace subdef::nonlinear {
namespace {

using model::Op;
using testing::Real;
using testing::RealModel;

struct Solved {
  model::Outcome outcome;
  std::vector<model::Solution> solutions;
};

std::optional<Solved> try_to_solve(const model::Model& model, std::uint64_t most_work, const Options& options = {}) {
  const model::Stop stop;
  Solved solved;
  model::Run run{options, stop};
  run.on_solution = [&](const model::Solution& solution) { return solved.solutions.push_back(solution), true; };
  const model::Model normal = presolve::normal_form(model);
  const auto outcome = is_nonlinear_program(normal) ? solve(normal, run, {.most_work = most_work}) : std::nullopt;
  if (!outcome) return std::nullopt;
  solved.outcome = *outcome;
  return solved;
}

model::Statistics expect_optimum(const model::Model& model, double optimum) {
  const model::Outcome outcome = try_to_solve(model, 200'000'000).value().outcome;
  EXPECT_EQ(outcome.status, Status::optimal);
  const Range range = outcome.objective.value_or(Range{});
  const double noise = 1e-11 * (1 + std::fabs(optimum));
  EXPECT_TRUE(range.lower <= optimum + noise && optimum - noise <= range.upper) << range.lower << " " << range.upper;
  EXPECT_LE(range.upper - range.lower, std::max(1e-9, 1e-6 * std::fabs(optimum)));
  return outcome.statistics;
}

void expect_convex_optimum(const model::Model& model, double optimum) {
  model::Statistics statistics = expect_optimum(model, optimum);
  EXPECT_EQ(statistics["convex"], 1);
  EXPECT_EQ(statistics["spatial_branches"], 0);
}

Real integer(RealModel& model, std::int64_t least, std::int64_t most) {
  return {&model, model.expr(model.add_integer(domain::IntSet(least, most)))};
}

TEST(Convex, LeastSquaresWithFreeVariables) {
  RealModel model;
  const Real a = model.var(), b = model.var(), c = model.var(), d = model.var();
  const int tenths[] = {31, 49, 72, 88, 111, 130, 152, 169};
  Real sum = model.number(0);
  for (int i = 1; i <= 8; ++i)
    sum = sum + power(i * i * i * d + i * i * a + i * b + c - model.fraction(tenths[i - 1], 10), 2);
  model.minimize(sum);
  expect_convex_optimum(model, 3071.0 / 23100);
}

TEST(Convex, QuadraticFormWithFreeVariables) {
  RealModel model;
  const Real x = model.var(), y = model.var(), z = model.var(), tenth = model.fraction(1, 10);
  model.minimize(tenth * (2 * x * x + 2 * y * y + 2 * z * z - 2 * x * y - 2 * y * z - 2 * x - 2 * z));
  expect_convex_optimum(model, -0.2);
}

TEST(Convex, LogSumExp) {
  RealModel model;
  const Real x = model.var(), y = model.var();
  model.minimize(apply(Op::ln, apply(Op::exp, x) + apply(Op::exp, y) + apply(Op::exp, -x - y)));
  expect_convex_optimum(model, std::log(3.0));
}

TEST(Convex, Entropy) {
  RealModel model;
  Real total = model.number(0), entropy = total;
  for (int i = 0; i < 40; ++i) {
    const Real p = model.var({0, 1});
    total = total + p;
    entropy = entropy - p * apply(Op::ln, p);
  }
  model.equal(total, 1);
  model.maximize(entropy);
  expect_convex_optimum(model, std::log(40.0));
}

TEST(Convex, NormsAndCones) {
  RealModel model;
  const Real x = model.var(), y = model.var(), r = model.var({0, HUGE_VAL});
  model.at_most(power(x - 3, 2) + power(y - 4, 2), r * r);
  model.minimize(r + 2 * apply(Op::sqrt, x * x + y * y + 3));
  expect_convex_optimum(model, 8);
}

TEST(Convex, RotatedConeAndSignomials) {
  RealModel model;
  const Real x = model.var({0.125, 50}), y = model.var({0.125, 50}), u = model.var({0, 50}), v = model.var({0, 50});
  model.at_least(u * v, 4);
  model.minimize(1 / (x * y) + x + y + u + v - apply(Op::sqrt, u * v));
  expect_convex_optimum(model, 5);
}

TEST(Convex, AnIntegerWithAWideRange) {
  RealModel model;
  const Real n = integer(model, 1, 100'000'000);
  model.minimize(5e12 / n + model.fraction(3, 10) * n);
  expect_convex_optimum(model, 5e12 / 4082483 + 0.3 * 4082483);
}

TEST(Convex, FacilitiesWithQuadraticCosts) {
  RealModel model;
  Real load = model.number(0), cost = load;
  for (int i = 0; i < 20; ++i) {
    const Real x = model.var({0, 12}), is_open = integer(model, 0, 1);
    model.at_most(x, 12 * is_open);
    load = load + x;
    cost = cost + x * x + (9 + 0.125 * i) * is_open;
  }
  model.equal(load, 12);
  model.minimize(cost);
  expect_convex_optimum(model, 4 * 9 + 4 * 9 + 0.125 * 6);
}

TEST(Nonconvex, HaverlysPoolingProblem) {
  RealModel model;
  const auto flow = [&] { return model.var({0, 500}); };
  const Real a = flow(), b = flow(), px = flow(), py = flow(), cx = flow(), cy = flow(), quality = model.var({1, 3});
  model.equal(a + b, px + py);
  model.equal(quality * (px + py), 3 * a + b);
  model.at_most(px + cx, 100);
  model.at_most(py + cy, 200);
  model.at_most(quality * px + 2 * cx, 2.5 * (px + cx));
  model.at_most(quality * py + 2 * cy, 1.5 * (py + cy));
  model.maximize(9 * (px + cx) + 15 * (py + cy) - 6 * a - 16 * b - 10 * (cx + cy));
  expect_optimum(model, 400);
}

TEST(Nonconvex, AnIntegerObjectiveIsExact) {
  RealModel model;
  const Real m = integer(model, 0, 1000), n = integer(model, 0, 1000), x = model.var({0, 2});
  model.at_most(m * x + n * (1 / x), 20.5);
  model.objective = {(m * n).id, true};
  const model::Outcome outcome = try_to_solve(model, 200'000'000).value().outcome;
  EXPECT_EQ(outcome.status, Status::optimal);
  EXPECT_EQ(outcome.integer_objective.value().lower, 105);
  EXPECT_EQ(outcome.integer_objective.value().upper, 105);
}

TEST(Meaning, AnUndefinedOrExcludedPointIsNoSolution) {
  for (const bool is_strict : {false, true}) {
    RealModel model;
    const Real x = model.var({0, 1});
    is_strict ? model.less(power(x, 3), model.number(0)) : model.at_most(x * x * (1 / x), 0);
    model.minimize(x * x);
    const Solved solved = try_to_solve(model, 1'000'000).value();
    EXPECT_TRUE(solved.outcome.status == Status::unknown || solved.outcome.status == Status::unsatisfiable);
    for (const model::Solution& solution : solved.solutions) EXPECT_EQ(solution.proof, Proof::candidate);
  }
}

TEST(Meaning, AToleranceWidensEquations) {
  RealModel model;
  const Real x = model.var({0, 10});
  model.equal(x * x, 5);
  model.minimize(x);
  Options options;
  options.eq_tolerance = 1;
  const model::Outcome outcome = try_to_solve(model, 1'000'000, options).value().outcome;
  EXPECT_EQ(outcome.status, Status::optimal);
  EXPECT_TRUE(Interval(*outcome.objective).contains(2));
}

TEST(Meaning, AnUncertainConstantIsLeftToOthers) {
  RealModel model;
  model.minimize(power(model.var({0, 1}) - Real{&model, model.dag.uncertain({0, 1})}, 2));
  EXPECT_FALSE(try_to_solve(model, 1'000'000));
}

TEST(Planted, NoBoundPassesASolution) {
  const char* const given = std::getenv("SUBDEF_PLANTED_PROGRAMS");
  const unsigned count = given != nullptr ? static_cast<unsigned>(std::stoul(given)) : 150;
  unsigned closed = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    const testing::PlantedProgram program(seed);
    const std::optional<Solved> solved = try_to_solve(program, 1'000'000);
    if (!solved) continue;
    ASSERT_NE(solved->outcome.status, Status::unsatisfiable);
    const Range range = solved->outcome.objective.value();
    ASSERT_LE(program.objective->maximize ? -range.upper : range.lower, program.cost.upper());
    model::Evaluator evaluator(program);
    for (const model::Solution& solution : solved->solutions) {
      evaluator.load(solution);
      ASSERT_TRUE(solution.proof == Proof::candidate || evaluator.verdict() != model::Truth::no);
    }
    closed += solved->outcome.status == Status::optimal;
  }
  EXPECT_GT(closed, count / 2);
}

}  // namespace
}  // namespace subdef::nonlinear

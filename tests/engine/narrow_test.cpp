#include "engine/narrow.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "support/small_models.hpp"

namespace subdef::engine {
namespace {

using domain::IntSet;
using model::ExprId;
using model::Op;

constexpr NarrowBy kMethods[] = {NarrowBy::propagation, NarrowBy::shaving, NarrowBy::nc, NarrowBy::hull,
                                 NarrowBy::automatic};

model::Narrowing narrow_by(const model::Model& model, NarrowBy method, Options options = {}, bool stopped = false) {
  model::Stop stop;
  if (stopped) stop.request();
  options.narrow_by = method;
  return narrow(model, {options, stop});
}

Range range_of(const model::Narrowing& narrowing, model::VarId id) {
  return {narrowing.reals[id].at(0).lower, narrowing.reals[id].back().upper};
}

void expect_encloses(Range found, Range exact, double excess) {
  EXPECT_LE(found.lower, exact.lower + 1e-14);
  EXPECT_GE(found.upper, exact.upper - 1e-14);
  EXPECT_LE(found.upper - found.lower, exact.upper - exact.lower + excess);
}

model::Model cubic(double reach) {
  model::Model model;
  model::Dag& dag = model.dag;
  const ExprId x = model.expr(model.add_real({-reach, reach}));
  const ExprId terms[] = {dag.make(Op::power, {x}, 3), dag.mul(dag.integer(-3), dag.mul(x, x)),
                          dag.mul(dag.integer(3), x)};
  model.require(dag.eq(dag.make(Op::add, terms), dag.integer(1)));
  return model;
}

model::Model broyden(int n, double reach) {
  model::Model model;
  model::Dag& dag = model.dag;
  for (int i = 0; i < n; ++i) model.add_real({-reach, reach});
  const ExprId one = dag.integer(1);
  for (int i = 0; i < n; ++i) {
    std::vector<ExprId> terms;
    for (int k = std::max(0, i - 5); k <= std::min(n - 1, i + 1); ++k) {
      if (k != i) terms.push_back(dag.mul(model.expr(k), dag.add(model.expr(k), one)));
    }
    const ExprId x = model.expr(i), factor = dag.add(dag.mul(dag.integer(5), dag.mul(x, x)), dag.integer(2));
    model.require(dag.eq(dag.add(dag.mul(x, factor), one), dag.make(Op::add, terms)));
  }
  return model;
}

/// Variable 2 is x / (x + y), in which x counts twice.
model::Model ratio() {
  model::Model model;
  const ExprId x = model.expr(model.add_real({1, 2})), y = model.expr(model.add_real({2, 3}));
  const ExprId share = model.expr(model.add_real(Range{}));
  model.require(model.dag.eq(share, model.dag.make(Op::divide, {x, model.dag.add(x, y)})));
  return model;
}

TEST(Narrow, ReachesThePapersWidths) {
  for (const NarrowBy method : {NarrowBy::nc, NarrowBy::automatic}) {
    expect_encloses(range_of(narrow_by(cubic(1e8), method), 0), {1, 1}, 1.25e-4);
  }
  expect_encloses(range_of(narrow_by(cubic(HUGE_VAL), NarrowBy::automatic), 0), {1, 1}, 1.25e-4);
  for (const NarrowBy method : {NarrowBy::nc, NarrowBy::shaving, NarrowBy::automatic}) {
    const double root = -0.42830286358725034;
    expect_encloses(range_of(narrow_by(broyden(20, 1e8), method), 0), {root, root}, 1e-8);
  }
}

TEST(Narrow, TheHullOfARealIsWithinTheGaps) {
  EXPECT_GT(range_of(narrow_by(ratio(), NarrowBy::propagation), 2).upper, 0.6);
  const model::Narrowing hull = narrow_by(ratio(), NarrowBy::hull);
  expect_encloses(range_of(hull, 2), {0.25, 0.5}, 1e-6);
  EXPECT_EQ(range_of(hull, 0), (Range{1, 2}));
  EXPECT_EQ(hull.status, Status::satisfied);
  EXPECT_TRUE(hull.notes.empty());
}

TEST(Narrow, TheHullOfAMixedModelRespectsItsIntegers) {
  // x^2 = 2 k and x >= k - 1 leave k from 0 to 3, and x from 0 to sqrt(6).
  model::Model model;
  model::Dag& dag = model.dag;
  const ExprId k = model.expr(model.add_integer({-5, 1'000'000'000})), x = model.expr(model.add_real({-100, 100}));
  model.require(dag.eq(dag.mul(x, x), dag.mul(dag.integer(2), k)));
  model.require(dag.le(dag.sub(k, dag.integer(1)), x));
  const model::Narrowing hull = narrow_by(model, NarrowBy::hull);
  EXPECT_EQ(hull.integers[0], IntSet(0, 3));
  expect_encloses(range_of(hull, 1), {0, std::sqrt(6)}, 1e-5);
}

TEST(Narrow, DiscreteMethodsAgreeWithEnumeration) {
  for (int seed = 0; seed < 300; ++seed) {
    const model::Model model = testing::SmallModels(seed).make(4, 3);
    const std::vector<testing::Point> solutions = testing::enumerate_solutions(model);
    for (const NarrowBy method : kMethods) {
      const model::Narrowing narrowing = narrow_by(model, method);
      for (model::VarId id = 0; id < model.variables.size(); ++id) {
        std::vector<std::int64_t> values;
        for (const testing::Point& solution : solutions) values.push_back(solution[id]);
        const IntSet exact = IntSet::of_values(values), found = narrowing.integers[id];
        ASSERT_EQ(method == NarrowBy::hull ? found : intersect(found, exact), exact) << seed;
      }
    }
  }
}

TEST(Narrow, ShavingRefutesValuesThatPropagationKeeps) {
  // x and y take 1 and 3 between them, so z cannot.
  model::Model model;
  for (int i = 0; i < 2; ++i) model.add_integer(IntSet::of_values({1, 3}));
  model.add_integer({0, 4});
  for (int i = 0; i < 3; ++i) model.require(model.dag.ne(model.expr(i), model.expr((i + 1) % 3)));
  EXPECT_EQ(narrow_by(model, NarrowBy::propagation).integers[2], IntSet(0, 4));
  EXPECT_EQ(narrow_by(model, NarrowBy::shaving).integers[2], IntSet::of_values({0, 2, 4}));
}

TEST(Narrow, EveryMethodIsSoundWhenStoppedAndHonoursTheTolerance) {
  Options loose;
  loose.eq_tolerance = 0.125;
  for (const NarrowBy method : kMethods) {
    expect_encloses(range_of(narrow_by(ratio(), method, {}, true), 2), {0.25, 0.5}, HUGE_VAL);
    expect_encloses(range_of(narrow_by(ratio(), method, loose), 2), {0.125, 0.625}, 0.25);
  }
}

}  // namespace
}  // namespace subdef::engine

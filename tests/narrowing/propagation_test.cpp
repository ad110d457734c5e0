#include "narrowing/propagation.hpp"

#include <gtest/gtest.h>

#include <cfenv>
#include <cmath>

namespace subdef::narrowing {
namespace {

using domain::IntSet;
using model::ExprId;
using model::Op;
using Family = domain::Kind::Family;
using Ranges = std::vector<Range>;

class Propagating : public ::testing::Test {
 protected:
  ExprId integer(IntSet values) {
    model_.variables[model_.add_integer(std::move(values))].kind = {Family::enumeration};
    return model_.variables.back().expr;
  }
  ExprId real(Range bounds, Family family = Family::multiinterval) {
    model_.variables[model_.add_real(bounds)].kind = {family};
    return model_.variables.back().expr;
  }
  ExprId n(std::int64_t value) { return dag_.integer(value); }
  ExprId list(const std::vector<ExprId>& items) { return dag_.list(items); }
  model::Narrowing narrow(PropagationSettings settings = {}) {
    Propagation propagation(model_, stop_, settings);
    propagation.propagate();
    return propagation.result();
  }

  model::Stop stop_;
  model::Model model_;
  model::Dag& dag_ = model_.dag;
};

TEST_F(Propagating, GapsPassThroughArithmeticAndAbs) {
  const ExprId x = real({-9, 9}), y = real({}), z = real({}), hull = real({}, Family::interval);
  model_.require(dag_.eq(dag_.make(Op::abs, {x}), n(2)));
  model_.require(dag_.eq(y, dag_.add(dag_.mul(n(3), x), n(1))));
  model_.require(dag_.eq(z, dag_.make(Op::divide, {n(1), real({-2, 4})})));
  model_.require(dag_.eq(hull, y));
  const model::Narrowing left = narrow();
  EXPECT_EQ(left.reals[1], (Ranges{{-5, -5}, {7, 7}}));
  EXPECT_EQ(left.reals[2], (Ranges{{-INFINITY, -0.5}, {0.25, INFINITY}}));
  EXPECT_EQ(left.reals[3], (Ranges{{-5, 7}}));
}

TEST_F(Propagating, SineLeavesOnePieceForEachRootAndTangentSkipsItsPole) {
  model_.require(dag_.eq(dag_.make(Op::sin, {real({1, 10})}), n(0)));
  const ExprId y = real({});
  model_.require(dag_.eq(y, dag_.make(Op::tan, {real({1, 2})})));
  const model::Narrowing left = narrow();
  ASSERT_EQ(left.reals[0].size(), 3U);
  for (int k = 1; k <= 3; ++k) EXPECT_NEAR(left.reals[0][k - 1].upper, k * M_PI, 1e-14);
  ASSERT_EQ(left.reals[1].size(), 2U);
  EXPECT_NEAR(left.reals[1][0].upper, std::tan(2), 1e-14);
  EXPECT_TRUE(left.notes.empty());
}

TEST_F(Propagating, SaysWhenItCapsPieces) {
  model_.require(dag_.eq(dag_.make(Op::sin, {real({})}), n(0)));
  const model::Narrowing left = narrow();
  EXPECT_EQ(left.reals[0].front().lower, -INFINITY);
  ASSERT_EQ(left.notes.size(), 1U);
  EXPECT_NE(left.notes[0].find("cap"), std::string::npos);
  model_.require(dag_.le(dag_.make(Op::abs, {model_.expr(0)}), n(4)));
  EXPECT_TRUE(narrow().notes.empty());
}

TEST_F(Propagating, AVariableKeepsTheUnionOfWhatAlternativesLeave) {
  const ExprId x = real({0, 10}), y = real({});
  const auto branch = [&](ExprId test, int factor) {
    return dag_.make(Op::all, {test, dag_.eq(y, dag_.mul(n(factor), x))});
  };
  model_.require(dag_.make(Op::any, {branch(dag_.le(x, n(1)), 2), branch(dag_.le(n(8), x), 3)}));
  const model::Narrowing left = narrow();
  EXPECT_EQ(left.reals[0], (Ranges{{0, 1}, {8, 10}}));
  EXPECT_EQ(left.reals[1], (Ranges{{0, 2}, {24, 30}}));
}

TEST_F(Propagating, AnUndefinedBranchNarrowsNothingUntilItIsChosen) {
  const ExprId x = real({-4, 4}), chosen = integer({0, 1});
  model_.require(dag_.implies(dag_.eq(chosen, n(1)), dag_.le(dag_.make(Op::sqrt, {x}), n(1))));
  Propagation propagation(model_, stop_);
  propagation.propagate();
  EXPECT_EQ(propagation.hull(0), (Range{-4, 4}));
  propagation.restrict(1, IntSet(1, 1));
  propagation.propagate();
  EXPECT_EQ(propagation.hull(0), (Range{0, 1}));
}

TEST_F(Propagating, AToleranceWidensRealEquationsOnly) {
  model_.require(dag_.eq(real({}), n(2)));
  model_.require(dag_.eq(integer({0, 9}), n(2)));
  const model::Narrowing left = narrow({.eq_tolerance = 1.5});
  EXPECT_EQ(left.reals[0], (Ranges{{0.5, 3.5}}));
  EXPECT_EQ(left.integers[1], IntSet(2, 2));
}

TEST_F(Propagating, IntegersAreExactBeyondDoublesAndProductsBeyondSixtyFourBits) {
  const std::int64_t big = (std::int64_t{1} << 62) + 1;
  const ExprId x = integer(IntSet::all()), y = integer({big, big});
  model_.require(dag_.eq(dag_.mul(x, y), dag_.mul(y, dag_.add(y, n(2)))));
  EXPECT_EQ(narrow().integers[0], IntSet(big + 2, big + 2));
}

TEST_F(Propagating, ALargeCatalogueNarrowsEveryColumn) {
  model::Table catalogue{2, {}};
  for (int row = 0; row < 20000; ++row)
    catalogue.cells.insert(catalogue.cells.end(), {n(2 * row), dag_.real(row % 5000 / 4.0)});
  const ExprId code = integer(IntSet::all()), load = real({});
  model_.require(dag_.make(Op::table, {list({code, load})}, dag_.add_table(catalogue)));
  model_.require(dag_.lt(load, dag_.real(0.5)));
  const model::Narrowing left = narrow();
  EXPECT_EQ(left.integers[0], IntSet::of_values({0, 2, 10000, 10002, 20000, 20002, 30000, 30002}));
  EXPECT_EQ(left.reals[1], (Ranges{{0, 0}, {0.25, 0.25}}));
}

TEST_F(Propagating, AllDifferentRemovesTheValuesOfAHallSet) {
  const IntSet two = IntSet::of_values({1, 3});
  model_.require(dag_.make(Op::all_different, {list({integer(two), integer(two)})}));
  const ExprId wide = integer({0, 1'000'000'000'000});
  model_.require(dag_.make(Op::all_different, {list({model_.expr(0), model_.expr(1), wide})}));
  EXPECT_EQ(narrow().integers[2], subtract(IntSet(0, 1'000'000'000'000), two));
}

TEST_F(Propagating, ANativeFilterRunsInTheUsersRoundingMode) {
  const auto twice = [](std::span<Range> x) {
    EXPECT_EQ(std::fegetround(), FE_TONEAREST);
    x[1] = {std::max(x[1].lower, 2 * x[0].lower), std::min(x[1].upper, 2 * x[0].upper)};
    return x[1].lower <= x[1].upper;
  };
  const ExprId x = real({1.25, 3});
  model_.require(dag_.make(Op::native, {list({x, integer(IntSet::all())})}, dag_.add_native({"twice", twice})));
  EXPECT_EQ(narrow().integers[1], IntSet(3, 6));
  EXPECT_EQ(std::fegetround(), FE_TONEAREST);
}

TEST_F(Propagating, ACreepingCycleIsRefutedWithoutWalkingIt) {
  const ExprId x = integer({0, 1'000'000'000'000}), y = integer({0, 1'000'000'000'000}), z = real({0, 1e12});
  model_.require(dag_.lt(x, y));
  model_.require(dag_.le(dag_.add(y, dag_.real(0.5)), z));
  model_.require(dag_.le(dag_.sub(z, x), n(1)));
  const model::Narrowing left = narrow();
  EXPECT_EQ(left.status, Status::unsatisfiable);
  EXPECT_LT(left.statistics.at("steps"), 20000);
}

TEST_F(Propagating, SlowConvergenceIsCutShortUnlessTheTrueFixpointIsWanted) {
  const ExprId x = real({0, 2}), y = real({0, 2});
  model_.require(dag_.eq(x, y));
  model_.require(dag_.eq(y, dag_.add(dag_.mul(dag_.real(1 - 0x1p-9), x), dag_.real(0x1p-9))));
  const model::Narrowing quick = narrow(), patient = narrow({.accelerate = false});
  EXPECT_EQ(quick.notes.size(), 1U);
  EXPECT_LT(quick.reals[0][0].lower, 0.9);
  EXPECT_TRUE(patient.notes.empty());
  EXPECT_LE(patient.reals[0][0].lower, 1);
  EXPECT_NEAR(patient.reals[0][0].lower, 1, 1e-12);
}

TEST_F(Propagating, AChainTakesLinearWorkAndAChangeOnlyItsOwn) {
  constexpr int kLength = 5000;
  for (int i = 0; i < kLength; ++i) integer({0, 2 * kLength});
  for (int i = 1; i < kLength; ++i) model_.require(dag_.lt(model_.expr(i - 1), model_.expr(i)));
  Propagation propagation(model_, stop_);
  propagation.propagate();
  EXPECT_EQ(propagation.integers(0), IntSet(0, kLength + 1));
  const std::uint64_t steps = propagation.steps();
  EXPECT_LT(steps, 5U * kLength);
  propagation.restrict(9, IntSet(0, 9));
  propagation.propagate();
  EXPECT_EQ(propagation.integers(0), IntSet(0, 0));
  EXPECT_LT(propagation.steps() - steps, 50U);
}

TEST_F(Propagating, ReadsSetsAndObjectsAndObeysAStop) {
  const ExprId in = model_.expr(model_.add_boolean()), open = model_.expr(model_.add_boolean());
  model_.require(in);
  Propagation propagation(model_, stop_);
  propagation.propagate();
  model::Output set;
  set.members = {{1, in}, {2, model::Dag::kFalse}, {3, open}};
  EXPECT_EQ(propagation.members(set), (domain::SetValue{{1, 1}, IntSet::of_values({1, 3})}));
  const model::VarId fields[] = {1, 0};
  EXPECT_EQ(propagation.structure(fields), (domain::Structure{{domain::WideSet(0, 1), domain::WideSet(1, 1)}}));

  model_.require(dag_.logical_not(in));
  stop_.request();
  EXPECT_EQ(narrow().status, Status::unknown);
}

}  // namespace
}  // namespace subdef::narrowing

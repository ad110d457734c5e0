// Every proof goes to the separate checker, which computes in MPFR and in fractions.
#include <gtest/gtest.h>

#include "nlp/posed.hpp"

namespace subdef::nlp {
namespace {

using model::Op;
using testing::Real;
using testing::RealModel;

void expect_proof(const RealModel& model, const Point& point, double tolerance = 0) {
  Posed posed(model, tolerance);
  const Witness witness = posed.prover.prove(point);
  ASSERT_TRUE(witness.is_proved());
  EXPECT_TRUE(posed.is_confirmed(witness));
  for (std::size_t j = 0; j < point.size(); ++j) EXPECT_NEAR(witness.solution.reals[j].lower, point[j], 1e-5);
}

TEST(Prover, NeverClaimsWhatIsFalseOfPlantedModels) {
  int proved = 0, confirmed = 0;
  constexpr int kModels = 400;
  for (unsigned seed = 0; seed < kModels; ++seed) {
    testing::PlantedModel model(seed, 3 + seed % 4, true);
    for (int count = model.pick(3); count > 0; --count) model.add_equation(2);
    for (int count = model.pick(4); count > 0; --count) model.add_inequality(2);
    if (seed % 3 == 0) model.equal(model.expression(1).varying, 1e-13);  // which spoils most
    Posed posed(model, seed % 4 == 0 ? 1e-8 : 0);
    Point point = model.point;
    for (double& x : point) x += 1e-10 * (model.pick(21) - 10);
    const Witness witness = posed.prover.prove(point);
    if (!witness.is_proved()) continue;
    bool is_confirmed = false;
    EXPECT_NO_THROW(is_confirmed = posed.is_confirmed(witness)) << seed;
    proved += seed % 3 != 0;
    confirmed += seed % 3 != 0 && is_confirmed;
  }
  EXPECT_GT(proved, 0.85 * kModels * 2 / 3);
  EXPECT_GT(confirmed, 0.9 * proved);
}

/// Supplies and demands in tenths, with conservation at every node, so that one equation is spare.
RealModel transport(double excess) {
  RealModel model;
  std::vector<Real> flows;
  for (int k = 0; k < 9; ++k) flows.push_back(model.var({0, 10}));
  for (int i = 0; i < 3; ++i) {
    model.equal(flows[3 * i] + flows[3 * i + 1] + flows[3 * i + 2], model.fraction(3 + 4 * i, 10));
    model.equal(flows[i] + flows[i + 3] + flows[i + 6], model.fraction(7, 10) + (i == 0 ? excess : 0));
  }
  Real cost = model.var();
  model.equal(cost, apply(Op::exp, flows[0]) + power(flows[4], 4) + power(flows[8] - 0.5, 2) + flows[1] * flows[1] +
                        power(flows[5], 2));
  model.minimize(cost);
  return model;
}

TEST(Prover, DeducesDependentEquations) {
  const RealModel model = transport(0);
  expect_proof(model, Posed(model).minimize().point);
}

TEST(Prover, GivesACandidateWhereEquationsDisagreeByAHair) {
  const RealModel model = transport(1e-18);
  Posed posed(model);
  const LocalResult result = posed.minimize();
  const Witness witness = posed.prover.prove(result.point);
  EXPECT_FALSE(witness.is_proved());
  EXPECT_LT(witness.residual, 1e-7);
  expect_proof(model, result.point, 1e-8);
}

TEST(Prover, DeducesDependentEquationsAmongIrrationalValues) {
  for (const double excess : {0.0, 1e-30}) {
    RealModel model;
    const Real x = model.var(), y = model.var(), z = model.var();
    model.equal(x + y, 1);
    model.equal(y + z, 2);
    model.equal(z - x, model.number(1) + excess);
    model.equal(apply(Op::exp, x), 2);
    const Point point = {std::log(2), 1 - std::log(2), 1 + std::log(2)};
    Posed posed(model);
    Witness witness = posed.prover.prove(point);
    ASSERT_EQ(witness.is_proved(), excess == 0);
    witness.solution.proof = Proof::exists;
    for (Range& range : witness.solution.reals) range = {range.lower - 1e-12, range.upper + 1e-12};
    EXPECT_EQ(posed.is_confirmed(witness), excess == 0);
  }
}

TEST(Prover, FindsImpliedEqualities) {
  for (const double room : {0.0, 1e-17, -1e-17}) {
    RealModel model;
    const Real x = model.var({-5, 5}), y = model.var({-5, 5}), z = model.var({-5, 5}), w = model.var();
    const Real on = {&model, model.expr(model.add_boolean())};
    model.at_most(x + model.fraction(1, 10), y + 7 * on);
    model.at_most(y + model.fraction(2, 10), z);
    model.at_most(z, x + model.fraction(3, 10) + room);
    model.equal(w, apply(Op::exp, x) * z);
    const Point point = {1.23456789, 1.33456789, 1.53456789, std::exp(1.23456789) * 1.53456789, 1e-7};
    if (room < 0) {
      EXPECT_FALSE(Posed(model).prover.prove(point).is_proved());
    } else {
      expect_proof(model, point);
      expect_proof(model, point, 1e-8);
    }
  }
}

TEST(Prover, HoldsVariablesAtDecimalEnds) {
  RealModel model;
  const Real x = model.var(model.fraction(1, 10), model.number(1)),
             y = model.var(model.fraction(2, 10), model.number(1));
  model.at_most(x + y, model.fraction(3, 10));
  model.equal(model.var(), apply(Op::sqrt, x + y));
  expect_proof(model, {0.1 + 1e-9, 0.2 + 1e-9, std::sqrt(0.3)});
}

TEST(Prover, TakesAUnitThatIsSwitchedOff) {
  RealModel model;
  const Real flow = model.var({0, 9}), in = model.var({0, 1}), out = model.var({0, 1}), cost = model.var();
  const Real on = {&model, model.expr(model.add_boolean())};
  model.at_most(flow, 9 * on);
  model.equal(flow * in, model.fraction(3, 10) * flow * out);
  model.equal(cost, apply(Op::sqrt, flow) + apply(Op::ln, in + out));
  expect_proof(model, {1e-12, 0.7, 0.4, std::log(1.1), 0});
}

TEST(Prover, DeducesTheBalanceOfASplitter) {
  RealModel model;
  const Real whole = model.var({0, 9}), first = model.var({0, 9}), second = model.var({0, 9});
  const Real c = model.var({0, 1}), c1 = model.var({0, 1}), c2 = model.var({0, 1});
  model.equal(whole, first + second);
  model.equal(c1, c);
  model.equal(c2, c);
  model.equal(whole * c, first * c1 + second * c2);
  model.equal(first, model.fraction(3, 10) * whole);
  EXPECT_TRUE(
      Posed(model).prover.prove(Point{3.1234567891, 0.93703703673, 2.18641975237, 0.3217, 0.3217, 0.3217}).is_proved());
}

TEST(Prover, RespectsStrictnessAndHoles) {
  RealModel model;
  const Real x = model.var({0, 1}), y = model.var({0, 1});
  const Real n = {&model, model.expr(model.add_integer(domain::IntSet::of_values({1, 3})))};
  model.less(y, x * n);
  expect_proof(model, {0, 0, 3});
  EXPECT_FALSE(Posed(model).prover.prove(Point{1, 0, 2}).is_proved());
  model.at_most(3 * x, y);
  EXPECT_FALSE(Posed(model).prover.prove(Point{0.1, 0.3, 3}).is_proved());
}

TEST(Prover, TriesFractionsAtASingularPoint) {
  RealModel model;
  const Real x = model.var(), y = model.var();
  model.at_most(power(x - model.fraction(1, 3), 2) + power(x * y - 1, 2), 0);
  expect_proof(model, {0.333334, 3.000001});
}

}  // namespace
}  // namespace subdef::nlp

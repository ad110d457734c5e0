#include "numeric/asymptotic/singularities.hpp"

#include <gtest/gtest.h>

#include "numeric/asymptotic/exact_poles.hpp"
#include "numeric/precise.hpp"
#include "support/real_model.hpp"

namespace subdef::numeric {
namespace {

using model::Op;
using testing::Real;

/// A random expression in `x`. With `vanishing`, it is exactly 0 where `x` is.
Real random_formula(std::mt19937& random, Real x, int depth, bool vanishing) {
  if (depth == 0) return (1 + static_cast<double>(random() % 2)) * x;
  const Real a = random_formula(random, x, depth - 1, true);
  const auto other = [&] { return random_formula(random, x, static_cast<int>(random() % depth), vanishing); };
  static constexpr Op kOdd[] = {Op::sin, Op::sinh, Op::tan, Op::tanh, Op::atan, Op::abs};
  static constexpr Op kOneAtZero[] = {Op::exp, Op::cos, Op::cosh};
  switch (random() % (vanishing ? 7 : 10)) {
    case 0:
      return apply(kOdd[random() % 6], a);
    case 1:
      return apply(kOneAtZero[random() % 3], a) - 1;
    case 2:
      return apply(Op::ln, a + 1);
    case 3:
      return power(a + 1, static_cast<int>(random() % 60) - 20) - 1;
    case 4:
      return apply(Op::sqrt, a + 1) - 1;
    case 5:
      return a * other();
    case 6:
      return a - other();
    default:
      return other() / a;
  }
}

TEST(Singularities, SeriesKeepTheValueThatMpfrGives) {
  const interval::RoundUp rounding;
  std::mt19937 random(1);
  int narrowed = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const double size = trial % 3 == 0 ? 40.0 + random() % 300 : std::ldexp(1.0, -static_cast<int>(random() % 30));
    const double value = random() % 2 == 0 ? size : -size;
    const Interval far = value > 0 ? Interval::at_least(0.9 * value) : Interval::at_most(0.9 * value);
    testing::RealModel model;
    const Real x = model.var((size > 1 ? far : value * Interval(-0.1 * (random() % 2), 1.0 + random() % 2)).range());
    const Real dividend = random_formula(random, x, 2, false);
    const Real formula = dividend / random_formula(random, x, 1 + trial % 2, true);
    const model::ExprId equation = model.dag.eq(formula.id, model.dag.real(0));
    if (!is_comparison(model.dag[equation].op)) continue;
    const Interval truth =
        precise_differences(model.dag, {&equation, 1}, nodes_below(model.dag, {&equation, 1}), {&value, 1})[0];
    if (!truth.is_bounded()) continue;

    Source source;
    source.inputs = {x.id};
    source.outputs = {formula.id};
    const Tape tape = compile(model, source);
    Box at_point = {Interval(value)}, box = tape.initial_box();
    tape.evaluate(at_point);
    ASSERT_TRUE(at_point[tape.outputs[0]].intersects(truth)) << trial;
    Hc4 hc4(tape);
    ASSERT_TRUE(hc4.contract(box)) << trial;
    const Interval before = box[tape.outputs[0]];
    ASSERT_TRUE(SingularityContractor(tape, hc4).contract(box, 1'000'000)) << trial;
    ASSERT_TRUE(box[0].contains(value) && box[tape.outputs[0]].intersects(truth)) << trial;
    narrowed += !before.is_bounded() && box[tape.outputs[0]].is_bounded();
  }
  EXPECT_GT(narrowed, 300);
}

TEST(ExactPoles, BoundTheValueThatMpfrGives) {
  const interval::RoundUp rounding;
  std::mt19937 random(2);
  int sharp = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    const double tenths = 1 + random() % 30,
                 offset = std::ldexp(random() % 2 == 0 ? 1 : -1, -static_cast<int>(random() % 30));
    const double value = tenths / 10 + offset;
    testing::RealModel model;
    const Real x = model.var(), centre = model.fraction(tenths, 10);
    const auto vanishing = [&] {
      const Real forms[] = {x - centre, 3 * centre - 3 * x, x * x - centre * centre,
                            apply(Op::ln, x) - apply(Op::ln, centre)};
      return forms[random() % 4];
    };
    const Real dividend = random_formula(random, vanishing(), 2, false) + (trial % 5 == 0 ? 1e-3 : 0);
    const Real formula = dividend / random_formula(random, vanishing(), 1, true);
    const Interval truth =
        precise_differences(model.dag, {&formula.id, 1}, nodes_below(model.dag, {&formula.id, 1}), {&value, 1})[0];
    if (!truth.is_bounded()) continue;
    const Box box = {value + offset * Interval(trial % 4 == 0 ? -0.5 : -1.5, 0.5)};
    model.minimize(formula);
    const double least = ExactPoles(model, 0).least_objective(box);
    model.maximize(formula);
    const double most = -ExactPoles(model, 0).least_objective(box);
    ASSERT_TRUE(least <= truth.upper() && truth.lower() <= most) << trial;
    sharp += most - least < 1e-2;
  }
  EXPECT_GT(sharp, 150);
}

TEST(PreciseDifferences, KeepThePlantedZeroAndShrinkItsEnclosure) {
  const interval::RoundUp rounding;
  int sharp = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    testing::PlantedModel model(seed, 3, true);
    model.add_equation(3);
    const model::ExprId equation = model.constraints.back().condition;
    if (!is_comparison(model.dag[equation].op)) continue;
    const Interval difference =
        precise_differences(model.dag, {&equation, 1}, nodes_below(model.dag, {&equation, 1}), model.point)[0];
    ASSERT_TRUE(difference.contains_zero()) << seed;
    sharp += difference.width() < 1e-60;
  }
  EXPECT_GT(sharp, 150);
}

}  // namespace
}  // namespace subdef::numeric

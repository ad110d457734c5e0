#include <gtest/gtest.h>

#include <cstdlib>
#include <random>

#include "model/evaluate.hpp"
#include "numeric/nc/contractor.hpp"

namespace subdef::numeric::nc {
namespace {

using model::ExprId;
using model::Op;

/// The system of the paper's section 8: x1^2 = x2, x2 + 1 = x3, x3 = 2 x1.
model::Model slow_system() {
  model::Model model;
  model::Dag& dag = model.dag;
  const ExprId x1 = model.expr(model.add_real({0.5, 1})), x2 = model.expr(model.add_real({0, kInfinity})),
               x3 = model.expr(model.add_real({0, kInfinity}));
  model.require(dag.eq(dag.make(Op::power, {x1}, 2), x2));
  model.require(dag.eq(dag.add(x2, dag.integer(1)), x3));
  model.require(dag.eq(x3, dag.mul(dag.integer(2), x1)));
  return model;
}

TEST(Nc, RepeatsThePapersWorkedExample) {
  const interval::RoundUp up;
  Network network(slow_system(), 0);
  Trial trial(network, 1000);
  const std::optional<Term> crossing = trial.refute(network.initial, 0, 0.5);
  ASSERT_TRUE(crossing);
  EXPECT_EQ(trial.history().value(*crossing), Interval(0.25));
  Indicator indicator;
  indicator.cut(trial.history(), *crossing);
  EXPECT_EQ(indicator.lower_limit({0.5, 1}, 1), 0.8125);
  const double limit = indicator.lower_limit({0.5, 1}, 1000);
  EXPECT_TRUE(limit > 1 - 2e-8 && limit <= 1) << 1 - limit;
}

TEST(Nc, RefusesStepsThatCloseACycle) {
  // Pinning t to 0 leaves x = y / 2 and y = x / 2, which plain propagation halves a thousand times.
  const interval::RoundUp up;
  model::Model model;
  model::Dag& dag = model.dag;
  const ExprId t = model.expr(model.add_real({0, 1})), x = model.expr(model.add_real({0, 2})),
               y = model.expr(model.add_real({0, 2}));
  model.require(dag.eq(x, dag.add(t, dag.mul(dag.real(0.5), y))));
  model.require(dag.eq(y, dag.mul(dag.real(0.5), x)));
  Network network(model, 0);
  Trial trial(network, 100'000);
  EXPECT_FALSE(trial.refute(network.initial, 0, 0));
  EXPECT_LT(trial.history().size(), 200);
}

TEST(Nc, AFullHistoryLosesNoSolution) {
  const interval::RoundUp up;
  const model::Stop stop;
  Contractor contractor(slow_system(), stop, {.history_capacity = 3});
  std::vector<Interval> box(3, Interval::entire());
  ASSERT_TRUE(contractor.contract(box));
  EXPECT_TRUE(contractor.history_filled());
  EXPECT_TRUE(box[0].contains(1) && box[1].contains(1) && box[2].contains(2));
}

/// Random systems over every op, square or not, with constants chosen so that a known point solves them.
class PlantedSystem {
 public:
  explicit PlantedSystem(std::uint64_t seed) : random_(seed) {
    for (int count = between(1, 3); count > 0; --count) {
      const double x = between(0, 2) == 0 ? between(-2, 2) : between(-400, 400) / 64.0;
      const double reaches[] = {0, 0.01, 0.5, 1, 3, 20, 1e6, kInfinity};
      model.add_real({x - reaches[between(0, 7)], x + reaches[between(0, 7)]});
      root.reals.push_back({x, x});
    }
    for (int count = between(1, 3); count > 0;) {
      const ExprId side = expression(between(1, 3));
      model::Evaluator evaluator(model);
      evaluator.load(root);
      const std::optional<Range> value = evaluator.range(side);
      if (!value || !(Interval(*value).width() < 1e-9) || !is_defined(side)) continue;
      const ExprId constant = model.dag.uncertain(*value);
      model.require(between(0, 4) == 0 ? model.dag.le(side, constant) : model.dag.eq(side, constant));
      --count;
    }
  }

  model::Model model;
  model::Solution root;

 private:
  int between(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }

  bool is_defined(ExprId id) {
    const ExprId test = model.dag.le(id, model.dag.real(1e300));
    model::Evaluator evaluator(model);
    evaluator.load(root);
    return evaluator.truth(test) == model::Truth::yes;
  }

  ExprId expression(int depth) {
    model::Dag& dag = model.dag;
    if (depth == 0) return model.expr(between(0, static_cast<int>(model.variables.size()) - 1));
    const ExprId x = expression(depth - 1);
    const ExprId y = between(0, 3) == 0 ? dag.real(between(-12, 12) / 4.0) : expression(between(0, depth - 1));
    constexpr Op kBinary[] = {Op::add,    Op::add, Op::mul, Op::mul, Op::mul,
                              Op::divide, Op::min, Op::max, Op::pow, Op::atan2};
    constexpr Op kPrimitive[] = {Op::neg, Op::abs, Op::sin, Op::cos, Op::tan, Op::cot, Op::exp};
    switch (between(0, 7)) {
      case 0:
        return dag.make(Op::power, {x}, between(-3, 5));
      case 1:
      case 2:
        return dag.add(dag.make(kPrimitive[between(0, 6)], {x}), y);
      case 3: {
        const auto op = static_cast<Op>(between(static_cast<int>(Op::abs), static_cast<int>(Op::atanh)));
        if (op == Op::min || op == Op::max) return dag.make(Op::select, {dag.le(x, y), y, dag.make(Op::sqrt, {x})});
        return op == Op::atan2 ? x : dag.make(op, {x});
      }
      default:
        return dag.make(kBinary[between(0, 9)], {x, y});
    }
  }

  std::mt19937_64 random_;
};

int cases(int usual) {
  const char* const scale = std::getenv("SUBDEF_TEST_SCALE");
  return scale == nullptr ? usual : usual * std::atoi(scale);
}

TEST(Nc, NeverCutsAPlantedRoot) {
  const interval::RoundUp up;
  const model::Stop stop;
  for (int seed = 0; seed < cases(1500); ++seed) {
    const PlantedSystem system(seed);
    std::vector<Interval> box(system.root.reals.size(), Interval::entire());
    ASSERT_TRUE(Contractor(system.model, stop).contract(box, 20'000)) << seed;
    for (std::size_t i = 0; i < box.size(); ++i) ASSERT_TRUE(box[i].contains(system.root.reals[i].lower)) << seed;
  }
}

// Stronger than the above: wherever it was pinned, no indicator may hold at the root.
TEST(Nc, NoIndicatorHoldsAtAPlantedRoot) {
  const interval::RoundUp up;
  int indicators = 0;
  for (int seed = 0; seed < cases(1500); ++seed) {
    const PlantedSystem system(seed + 1'000'000);
    Network network(system.model, 0);
    Trial trial(network, 10'000);
    Indicator indicator;
    for (View view = 0; view < 2 * system.root.reals.size(); ++view) {
      const double root = system.root.reals[view / 2].lower * (view & 1 ? -1 : 1);
      for (const double distance : {0.001, 0.1, 0.3, 0.7, 1.0, 1.7, 2.5, 4.0, 7.0, 15.0}) {
        const std::optional<Term> crossing = trial.refute(network.initial, view, root - distance);
        if (!crossing) continue;
        ++indicators;
        indicator.cut(trial.history(), *crossing);
        ASSERT_FALSE(indicator.holds_on(Interval(root), root)) << seed;
        ASSERT_LE(indicator.lower_limit({root - distance, root + 1}, 100), root) << seed;
      }
    }
  }
  EXPECT_GT(indicators, 10'000);
}

TEST(Nc, SolvesEachPrimitiveWherePropagationStalls) {
  // f(x) (x - 1/2) + 9 x - 9 |x| = 0, whose last two terms hide the root from propagation.
  const interval::RoundUp up;
  const model::Stop stop;
  for (const Op op : {Op::abs, Op::sin, Op::cos, Op::tan, Op::cot, Op::exp, Op::ln, Op::sqrt, Op::atan, Op::cosh}) {
    model::Model model;
    model::Dag& dag = model.dag;
    const ExprId x = model.expr(model.add_real({0.46, 0.7}));
    const auto side = [&](ExprId at) {
      return dag.add(dag.mul(dag.make(op, {at}), dag.add(at, dag.real(-0.5))),
                     dag.sub(dag.mul(dag.real(9), at), dag.mul(dag.real(9), dag.make(Op::abs, {at}))));
    };
    model.require(dag.eq(side(x), dag.real(0)));
    std::vector<Interval> box{Interval::entire()};
    ASSERT_TRUE(Contractor(model, stop).contract(box));
    EXPECT_TRUE(box[0].contains(0.5) && box[0].width() < 1e-9) << model::name_of(op) << " " << box[0].width();
  }
}

}  // namespace
}  // namespace subdef::numeric::nc

#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "engine/solve.hpp"
#include "model/evaluate.hpp"
#include "model/rational.hpp"
#include "model/rewrite.hpp"
#include "relaxation/cells.hpp"

namespace subdef::engine {
namespace {

using model::Dag;
using model::ExprId;
using model::Op;

constexpr int kIntegers = 3, kValues = 3, kReals = 2;

struct Answer {
  model::Outcome outcome;
  std::vector<model::Solution> boxes;
};

Answer ask(const model::Model& model, Options options) {
  model::Stop stop;
  Answer answer;
  model::Run run{std::move(options), stop};
  run.on_solution = [&](const model::Solution& box) {
    answer.boxes.push_back(box);
    return true;
  };
  answer.outcome = solve(model, run);
  return answer;
}

/// Three small integers, then two reals. In a `wild` model, reals also decide conditions and functions are partial.
class RandomMixed {
 public:
  RandomMixed(unsigned seed, bool wild) : random_(seed), wild_(wild) {
    for (int i = 0; i < kIntegers; ++i) model.add_integer({0, kValues - 1});
    for (int i = 0; i < kReals; ++i) model.add_real(Range{-2, 2});
  }

  int below(int bound) { return static_cast<int>(random_() % bound); }
  ExprId integer() { return model.expr(below(kIntegers)); }
  ExprId real() { return model.expr(kIntegers + below(kReals)); }
  ExprId constant() { return dag.rational(model::Rational(mpq_class(below(4000) - 2000) / 997)); }

  ExprId number(int depth) {
    if (depth == 0) return below(3) == 0 ? integer() : real();
    const ExprId a = number(depth - 1), b = number(below(depth));
    switch (below(wild_ ? 11 : 6)) {
      case 0:
        return dag.add(a, dag.mul(constant(), b));
      case 1:
        return dag.mul(a, dag.add(b, constant()));
      case 2:
        return dag.add(dag.make(Op::sin, {a}), b);
      case 3:
        return dag.make(Op::select, {test(), a, dag.add(b, constant())});
      case 4:
        return dag.make(Op::element, {integer(), dag.make(Op::list, {a, constant(), b})});
      case 5:
        return dag.mul(a, dag.make(Op::element, {integer(), dag.make(Op::list, {constant(), constant(), constant()})}));
      case 6:
        return dag.make(Op::sqrt, {dag.add(a, constant())});
      case 7:
        return dag.make(below(2) == 0 ? Op::floor : below(2) == 0 ? Op::ceil : Op::sign, {dag.add(a, constant())});
      case 8:
        return dag.make(Op::element, {integer(), dag.make(Op::list, {a, dag.add(b, constant())})}, below(2));
      case 9:
        return dag.add(a, dag.make(Op::quotient, {dag.integer(2), integer()}));
      default:
        return dag.add(a, comparison(0));
    }
  }

  ExprId comparison(int depth) {
    const ExprId value = number(depth);
    return below(2) == 0 ? dag.le(value, constant()) : dag.lt(constant(), value);
  }
  ExprId test() { return wild_ && below(2) == 0 ? comparison(0) : dag.eq(integer(), dag.integer(below(kValues))); }

  ExprId condition() {
    const ExprId plain = comparison(2);
    switch (below(wild_ ? 5 : 2)) {
      case 0:
        return plain;
      case 1:
        return dag.implies(test(), plain);
      case 2:
        return dag.logical_not(plain);
      case 3:
        return dag.eq(test(), plain);
      default:
        return dag.make(Op::any, {plain, comparison(1)});
    }
  }

  model::Model model;
  Dag& dag = model.dag;

 private:
  std::mt19937 random_;
  bool wild_;
};

std::vector<std::int64_t> assignment(int code) {
  return {code % kValues, code / kValues % kValues, code / kValues / kValues, 0, 0};
}
constexpr int kAssignments = kValues * kValues * kValues;

/// The purely real model that one assignment leaves.
model::Model fixed(const model::Model& mixed, const std::vector<std::int64_t>& values) {
  model::Model real;
  for (int i = 0; i < kReals; ++i) real.add_real(Range{-2, 2});
  std::vector<ExprId> nodes(mixed.dag.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  model::Rewriter rewriter(mixed.dag, real.dag);
  rewriter.rewrite(nodes, [&](ExprId id) -> std::optional<ExprId> {
    if (mixed.dag[id].op != Op::variable) return std::nullopt;
    const auto variable = mixed.dag[id].payload;
    return variable < kIntegers ? real.dag.integer(values[variable]) : real.expr(variable - kIntegers);
  });
  for (const model::Constraint& constraint : mixed.constraints) real.require(rewriter[constraint.condition]);
  if (mixed.objective) real.objective = {rewriter[mixed.objective->expr], mixed.objective->maximize};
  return real;
}

Options with_learning(bool learning) {
  Options options;
  options.learning = learning;
  options.rel_gap = options.abs_gap = 1e-4;
  return options;
}

TEST(Cells, EveryRealLiesInItsCell) {
  for (const double x : {0.0, 5e-324, 0.1, 1.0, 1 + 0x1p-52, 1e308, interval::kMaxDouble}) {
    for (const double value : {x, -x}) {
      const std::int64_t cell = relaxation::cell_of(value);
      EXPECT_LE(relaxation::start_of(cell), value);
      EXPECT_GE(-relaxation::start_of(-cell), value);
      EXPECT_GE(relaxation::start_of(cell + 1), value);
    }
  }
  EXPECT_EQ(relaxation::start_of(-relaxation::kLastCell), -interval::kInfinity);
}

TEST(Mixed, OptimaAgreeWithARealSolveForEachAssignment) {
  int optimal = 0, refuted = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    RandomMixed random(seed, false);
    for (int i = 0; i < 4; ++i) random.model.require(random.condition());
    random.model.objective = {random.dag.add(random.number(2), random.constant()), false};
    Range best{interval::kInfinity, interval::kInfinity};
    for (int code = 0; code < kAssignments; ++code) {
      const model::Outcome part = ask(fixed(random.model, assignment(code)), with_learning(true)).outcome;
      if (part.status != Status::unsatisfiable)
        best = {std::min(best.lower, part.objective->lower), std::min(best.upper, part.objective->upper)};
    }
    for (const bool learning : {true, false}) {
      const model::Outcome whole = ask(random.model, with_learning(learning)).outcome;
      if (best.lower == interval::kInfinity) {
        ASSERT_EQ(whole.status, Status::unsatisfiable);
        ++refuted;
        continue;
      }
      ASSERT_EQ(whole.status, Status::optimal);
      ASSERT_LE(whole.objective->lower, best.upper);
      ASSERT_GE(whole.objective->upper, best.lower);
      ++optimal;
    }
  }
  EXPECT_GT(optimal, 100);
  EXPECT_GT(refuted, 10);
}

TEST(Mixed, RootsAgreeWithARealSolveForEachAssignment) {
  std::size_t roots = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    RandomMixed random(seed, false);
    for (int i = 0; i < kReals; ++i) {
      random.model.require(random.dag.eq(random.dag.mul(random.constant(), random.model.expr(kIntegers + i)),
                                         random.dag.add(random.number(2), random.constant())));
    }
    random.model.require(random.condition());
    Options options;
    options.all = true;
    std::size_t expected = 0;
    for (int code = 0; code < kAssignments; ++code)
      expected += ask(fixed(random.model, assignment(code)), options).boxes.size();
    for (const bool learning : {true, false}) {
      options.learning = learning;
      const Answer whole = ask(random.model, options);
      ASSERT_TRUE(whole.outcome.complete);
      ASSERT_EQ(whole.boxes.size(), expected);
    }
    roots += expected;
  }
  EXPECT_GT(roots, 300U);
}

TEST(Mixed, NoPointThatTheEvaluatorAcceptsIsLost) {
  int accepted = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    RandomMixed random(seed, true);
    model::Model& model = random.model;
    for (int i = 0; i < 3; ++i) model.require(random.condition());
    Options coarse = with_learning(seed % 4 != 0);
    coarse.all = true;
    coarse.precision = 0.5;
    const Answer paving = ask(model, coarse);
    ASSERT_TRUE(paving.outcome.complete);

    model::Model goal = model;
    goal.objective = {model.expr(kIntegers), seed % 2 == 0};
    if (seed % 3 == 0)
      goal.objective->expr = goal.dag.add(model.expr(0), goal.dag.make(Op::floor, {model.expr(kIntegers)}));
    coarse.all = false;
    coarse.precision = 1e-3;
    coarse.abs_gap = 1e-2;
    const model::Outcome best = ask(goal, coarse).outcome;

    model::Evaluator evaluator(goal);
    for (int i = 0; i < 200; ++i) {
      model::Solution point{Proof::exact, assignment(random.below(kAssignments)),
                            std::vector<Range>(kIntegers + kReals)};
      for (Range& range : point.reals) range.lower = range.upper = random.below(33) / 8.0 - 2;
      evaluator.load(point);
      const model::Truth verdict = evaluator.verdict();
      bool is_listed = false;
      for (const model::Solution& box : paving.boxes) {
        bool inside = box.integers == point.integers;
        for (int j = kIntegers; j < kIntegers + kReals; ++j)
          inside = inside && interval::Interval(box.reals[j]).contains(point.reals[j].lower);
        ASSERT_FALSE(inside && box.proof == Proof::inner && verdict == model::Truth::no);
        is_listed = is_listed || inside;
      }
      if (verdict != model::Truth::yes) continue;
      ++accepted;
      ASSERT_TRUE(is_listed);
      ASSERT_NE(best.status, Status::unsatisfiable);
      const Range value = *evaluator.range(goal.objective->expr);
      ASSERT_TRUE(goal.objective->maximize ? value.lower <= best.objective->upper
                                           : value.upper >= best.objective->lower);
    }
  }
  EXPECT_GT(accepted, 1000);
}

}  // namespace
}  // namespace subdef::engine

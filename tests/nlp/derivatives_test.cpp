// Derivatives against finite differences, and the factorisation against its residual.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "model/unary.hpp"
#include "nlp/algebra/ldl.hpp"
#include "nlp/local/reduction.hpp"
#include "support/real_model.hpp"

namespace subdef::nlp {
namespace {

TEST(StepDerivatives, KnowEveryRealFunction) {
  for (const model::RealFunction& function : model::real_functions()) {
    const numeric::Step step = {.code = numeric::Code::unary, .op = function.op};
    const double x = function.domain.lower >= 1 ? 1.7 : 0.7, h = 1e-6;
    const StepDerivatives at = differentiate_step(step, x, 0, 0);
    const StepDerivatives left = differentiate_step(step, x - h, 0, 0), right = differentiate_step(step, x + h, 0, 0);
    EXPECT_NEAR(at.a, (right.value - left.value) / (2 * h), 1e-7) << function.name;
    EXPECT_NEAR(at.aa, (right.a - left.a) / (2 * h), 1e-7) << function.name;
    const interval::RoundUp rounding;
    EXPECT_NEAR(at.value, model::unary_image(function.op, Interval(x)).mid(), 1e-14) << function.name;
  }
}

/// The objective's gradient, and its dense Hessian by rows.
struct Expansion {
  double value = 0;
  std::vector<double> gradient, hessian;
};

std::optional<Expansion> expand_at(Program& program, const Point& x) {
  Functions& functions = program.functions;
  if (!functions.evaluate(x, 0.1)) return std::nullopt;
  functions.differentiate();
  const std::size_t size = x.size();
  Expansion at{functions.value(program.objective), Point(size), Point(size * size)};
  for (std::size_t k = 0; k < functions.support(program.objective).size(); ++k)
    at.gradient[functions.support(program.objective)[k]] = functions.gradient(program.objective)[k];
  std::vector<double> values(functions.cells().size());
  const Functions::Operand weight = {program.objective, 1};
  functions.hessian({&weight, 1}, values);
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    const auto [i, j] = functions.cells()[cell];
    at.hessian[i * size + j] += values[cell];
    if (i != j) at.hessian[j * size + i] += values[cell];
  }
  return at;
}

TEST(Functions, AgreeWithFiniteDifferences) {
  int compared = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    testing::PlantedModel model(seed, 3, true);
    model.minimize(model.expression(3).varying + model.expression(2).varying);
    std::optional<interval::RoundUp> rounding(std::in_place);
    const numeric::Tape tape = numeric::compile(model);
    Reduction reduction(tape);
    rounding.reset();
    Point start = model.point;
    for (std::size_t j = 0; j < start.size(); ++j) start[j] += 0.0123 * static_cast<double>(j + 1);
    Program program;
    if (!reduction.propagate(tape.initial_box()) || !reduction.build(start, {}, false, program)) continue;
    Point x;
    for (const Program::Variable& variable : program.variables) x.push_back(variable.start);
    const std::optional<Expansion> at = expand_at(program, x);
    const auto is_tame = [](double entry) { return std::fabs(entry) < 1e3; };
    if (!at || !std::ranges::all_of(at->hessian, is_tame)) continue;
    for (std::size_t j = 0; j < x.size(); ++j) {
      Point low = x, high = x;
      low[j] -= 1e-6;
      high[j] += 1e-6;
      const auto left = expand_at(program, low), right = expand_at(program, high);
      ASSERT_TRUE(left && right) << seed;
      EXPECT_NEAR(at->gradient[j], (right->value - left->value) / 2e-6, 1e-4) << seed;
      for (std::size_t i = 0; i < x.size(); ++i)
        EXPECT_NEAR(at->hessian[j * x.size() + i], (right->gradient[i] - left->gradient[i]) / 2e-6, 1e-3) << seed;
      ++compared;
    }
  }
  EXPECT_GT(compared, 600);
}

TEST(Ldl, SolvesQuasiDefiniteSystemsAndCountsTheirInertia) {
  std::mt19937 random(1);
  const model::Stop stop;
  for (int round = 0; round < 200; ++round) {
    const int positive = 1 + random() % 30, size = positive + random() % 30;
    std::vector<Cell> cells;
    std::vector<double> values, diagonal(size), planted(size), sides(size);
    for (int k = random() % (4 * size); k > 0 && size > positive; --k) {
      cells.push_back(
          {static_cast<int>(random() % positive), positive + static_cast<int>(random() % (size - positive))});
      values.push_back(static_cast<int>(random() % 9) - 4);
    }
    for (int i = 0; i < size; ++i) {
      diagonal[i] = (i < positive ? 1.0 : -1.0) * static_cast<double>(1 + random() % 5);
      planted[i] = static_cast<double>(random() % 7);
      sides[i] = diagonal[i] * planted[i];
    }
    for (std::size_t k = 0; k < cells.size(); ++k) {
      sides[cells[k].row] += values[k] * planted[cells[k].column];
      sides[cells[k].column] += values[k] * planted[cells[k].row];
    }
    Ldl ldl;
    ASSERT_TRUE(ldl.analyse(size, cells));
    ASSERT_EQ(ldl.factor(values, diagonal, stop), size - positive);
    ldl.solve(sides);
    for (int i = 0; i < size; ++i) EXPECT_NEAR(sides[i], planted[i], 1e-9);
  }
}

TEST(Ldl, OrdersAGridWithLittleFill) {
  constexpr int kSide = 60;
  std::vector<Cell> cells;
  for (int i = 0; i < kSide * kSide; ++i) {
    if (i % kSide > 0) cells.push_back({i, i - 1});
    if (i >= kSide) cells.push_back({i, i - kSide});
  }
  Ldl ldl;
  ASSERT_TRUE(ldl.analyse(kSide * kSide, cells));
  EXPECT_LT(ldl.entries(), kSide * kSide * kSide / 3);  // the order by rows fills the whole band
}

}  // namespace
}  // namespace subdef::nlp

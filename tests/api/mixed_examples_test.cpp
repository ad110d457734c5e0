// Each mixed example against an enumeration of its choices, with the real part worked out directly.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "subdef/model.hpp"

namespace subdef {
namespace {

using std::numbers::pi;

void expect_optimum(const char* path, double expected, double slack = 1e-9) {
  const Result result = Model::load(path).solve();
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_LE(result.objective->lower, expected * (1 + 1e-9));
  EXPECT_GE(result.objective->upper, expected * (1 - slack));
}

TEST(MixedExamples, Gearbox) {
  const auto stage = [](double torque, int pinion, int wheel) {
    double least = HUGE_VAL;
    for (const double m : {1.5, 2.0, 2.5, 3.0, 4.0}) {
      const double width = std::max(10.0, 2 * torque / (pinion * m * m * 200 * (0.484 - 2.87 / pinion)));
      if (width <= 14 * m)
        least = std::min(least, 7.85e-6 * pi / 4 * width * m * m * (pinion * pinion + wheel * wheel));
    }
    return least;
  };
  double best = HUGE_VAL;
  for (int code = 0; code < 14 * 14 * 61 * 61; ++code) {
    const int p1 = 17 + code % 14, p2 = 17 + code / 14 % 14, w1 = 50 + code / 196 % 61, w2 = 50 + code / 196 / 61;
    if (std::abs(1450 * p1 * p2 - 100 * w1 * w2) <= w1 * w2)
      best = std::min(best, stage(40000, p1, w1) + stage(40000.0 * w1 / p1, p2, w2));
  }
  expect_optimum("examples/gearbox.sd", best);
}

TEST(MixedExamples, Truss) {
  const double areas[] = {198, 254, 325, 453, 574, 733, 1070};
  const double inertias[] = {14800, 30900, 64600, 116000, 235000, 488000, 963000};
  double best = HUGE_VAL;
  for (int strut = 0; strut < 7; ++strut) {
    for (const double tie : areas) {
      for (int step = 3000; step <= 25000; ++step) {
        const double height = step / 10.0, length = std::hypot(2000, height), push = 6e7 / height,
                     pull = 30000 * length / height;
        const double sag = (push * push * 2000 / areas[strut] + pull * pull * length / tie) / (30000.0 * 210000);
        if (std::max(push / areas[strut], pull / tie) > 235 / 1.5 || sag > 4 ||
            2 * push > pi * pi * 210000 * inertias[strut] / 4e6)
          continue;
        best = std::min(best, 7.85e-6 * (areas[strut] * 2000 + tie * length));
      }
    }
  }
  expect_optimum("examples/truss.sd", best, 2e-5);  // the grid's step
}

TEST(MixedExamples, ResistorNetwork) {
  std::vector<double> parts;
  for (const double decade : {1e2, 1e3, 1e4, 1e5}) {
    for (const double step : {1.0, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2})
      parts.push_back(step * decade);
  }
  double best = HUGE_VAL;
  for (const double top : parts) {
    for (const double left : parts) {
      for (const double right : parts) {
        const double bottom = left * right / (left + right);
        if (top + bottom < 6000 || top + bottom > 24000) continue;
        best = std::min(best, std::max(12 / (1 + 0.99 * top / (1.01 * bottom)) - 3.3,
                                       3.3 - 12 / (1 + 1.01 * top / (0.99 * bottom))));
      }
    }
  }
  expect_optimum("examples/resistor_network.sd", best);
}

// With the trucks chosen, the plants that are not at a limit run at one marginal cost.
TEST(MixedExamples, ProductionPlan) {
  const double start_up[] = {300, 220, 150, 400}, per_tonne[] = {9, 11, 14, 7}, strain[] = {0.05, 0.04, 0.02, 0.09};
  const double least[] = {20, 15, 10, 30}, most[] = {90, 80, 60, 110};
  double best = HUGE_VAL;
  for (int code = 0; code < 6 * 6 * 6 * 6; ++code) {
    const int trucks[] = {code % 6, code / 6 % 6, code / 36 % 6, code / 216};
    double low = 0, high = 100;
    for (int step = 0; step < 60; ++step) {
      const double margin = (low + high) / 2;
      double made = 0, cost = 0;
      for (int p = 0; p < 4; ++p) {
        if (trucks[p] == 0) continue;
        const double x =
            std::min({std::max((margin - per_tonne[p]) / (2 * strain[p]), least[p]), most[p], 24.0 * trucks[p]});
        made += x;
        cost += x < least[p] ? HUGE_VAL : start_up[p] + per_tonne[p] * x + strain[p] * x * x + 60 * trucks[p];
      }
      (made >= 190 ? high : low) = margin;
      if (made >= 190) best = std::min(best, cost);
    }
  }
  expect_optimum("examples/production_plan.sd", best);
}

}  // namespace
}  // namespace subdef

// Explaining a conflict among many rules, and changing an open model.
#include <benchmark/benchmark.h>

#include "subdef/open_model.hpp"

namespace {

using subdef::Model;

constexpr int kRules = 10'000;
constexpr int kVariables = 1000;

/// A connected model of kRules rules, of which these five, spread among the others, are the only conflict.
Model with_conflict(const std::string& type, const std::string& declarations, const std::vector<std::string>& clash) {
  std::string text = "var x: array[0.." + std::to_string(kRules) + "] of " + type + ";\n" + declarations + "\n";
  for (int i = 0; i < kRules; ++i) {
    const std::string number = std::to_string(i);
    const std::string filler =
        "x[" + number + "] <= x[" + std::to_string((7 * i + 1) % kRules) + "] + " + (i % 97 == 0 ? "a" : "3");
    text += "rule r" + number + ": " + (i % 2000 == 1234 ? clash[i / 2000] : filler) + ";\n";
  }
  return Model::parse(text);
}

void explain(benchmark::State& state, const std::string& type, const std::string& small_type,
             const std::vector<std::string>& clash) {
  for (auto _ : state) {
    const subdef::Explanation explanation =
        with_conflict(type, "var a, b, c, d, e: " + small_type + ";", clash).explain();
    if (explanation.conflict.size() != clash.size() || !explanation.minimal) state.SkipWithError("wrong conflict");
  }
}

const std::vector<std::string> kBounds{"a >= 10", "b >= 2 * a", "c >= b + 5", "d >= 3 * c", "d <= 70"};
const std::vector<std::string> kSigns{"a * b >= 1", "b * c >= 1", "c * d >= 1", "d * e >= 1", "e * a <= -1"};
const std::vector<std::string> kOddCycle{"a != b", "b != c", "c != d", "d != e", "e != a"};

BENCHMARK_CAPTURE(explain, integer_bounds, "int in 0..100", "int in 0..100", kBounds)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(explain, real_bounds, "real in [0, 100]", "real in [0, 100]", kBounds)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(explain, real_search, "real in [0, 100]", "real in [-9, 9]", kSigns)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(explain, integer_search, "int in 0..100", "int in 0..1", kOddCycle)->Unit(benchmark::kMillisecond);

/// A chain in which every change reaches every variable.
Model chain(const std::string& type) {
  const std::string size = std::to_string(kVariables);
  return Model::parse("var x: array[1.." + size + "] of " + type + ";\nfor i in 2.." + size +
                      " { rule step: x[i - 1] + 1 <= x[i] <= x[i - 1] + 5; }");
}

void open_set(benchmark::State& state, const std::string& type) {
  subdef::OpenModel open(chain(type));
  int turn = 0;
  for (auto _ : state) {
    if (!open.set("x[500]", std::to_string(3000 + ++turn % 100))) state.SkipWithError("rejected");
    benchmark::DoNotOptimize(open.narrow());
  }
}

void open_require(benchmark::State& state, const std::string& type) {
  const Model model = chain(type);
  subdef::OpenModel open(model);
  int turn = 0;
  for (auto _ : state) {
    const subdef::Expr total = model.variable("x[400]") + model.variable("x[600]");
    if (!open.require(total <= 3000 + ++turn % 100, "total")) state.SkipWithError("rejected");
    benchmark::DoNotOptimize(open.narrow());
  }
}

void open_retract_and_restore(benchmark::State& state, const std::string& type) {
  subdef::OpenModel open(chain(type));
  bool retracted = false;
  for (auto _ : state) {
    if ((retracted = !retracted)) {
      open.retract("step (i = 500)");
    } else if (!open.restore("step (i = 500)")) {
      state.SkipWithError("rejected");
    }
    benchmark::DoNotOptimize(open.narrow());
  }
}

BENCHMARK_CAPTURE(open_set, integers, "int in 0..10000")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(open_set, reals, "real in [0, 10000]")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(open_require, integers, "int in 0..10000")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(open_retract_and_restore, integers, "int in 0..10000")->Unit(benchmark::kMillisecond);

}  // namespace

BENCHMARK_MAIN();

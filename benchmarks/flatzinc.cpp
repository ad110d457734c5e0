// How fast FlatZinc loads, on text shaped like MiniZinc's: introduced variables, reified comparisons and sums.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <random>

#include "subdef/model.hpp"

namespace {

std::string make_text(std::int64_t count) {
  std::mt19937 random(1);
  const auto name = [](std::int64_t i) { return fmt::format("X_INTRODUCED_{}_", i); };
  const auto any_integer = [&] { return name(2 * static_cast<std::int64_t>(random() % count)); };
  std::string text;
  for (std::int64_t i = 0; i < count; ++i) {
    text += fmt::format("var 0..99: {};\nvar bool: {} ::var_is_introduced :: is_defined_var;\n", name(2 * i),
                        name(2 * i + 1));
  }
  for (std::int64_t i = 0; i < count; ++i) {
    text += fmt::format("constraint int_lin_le_reif([3,-1],[{},{}],{},{}):: defines_var({});\n", name(2 * i),
                        any_integer(), random() % 100, name(2 * i + 1), name(2 * i + 1));
    text += fmt::format("constraint bool_clause([{}],[{}]);\n", name(2 * i + 1), name(2 * (i / 2) + 1));
  }
  return text + "solve satisfy;\n";
}

void load_flatzinc(benchmark::State& state) {
  const std::string text = make_text(state.range(0));
  while (state.KeepRunning()) benchmark::DoNotOptimize(subdef::Model::parse(text, {}, "model.fzn"));
  state.SetBytesProcessed(state.iterations() * std::ssize(text));
}

}  // namespace

BENCHMARK(load_flatzinc)->Arg(4'000)->Arg(400'000)->Unit(benchmark::kMillisecond);
BENCHMARK_MAIN();

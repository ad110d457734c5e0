// Property models. Chain and projection are the benchmarks of Sannella, Maloney, Freeman-Benson and Borning,
// "Multi-way versus One-way Constraints in User Interfaces".
#include "subdef/flow.hpp"

#include <benchmark/benchmark.h>
#include <sys/resource.h>

namespace {

namespace flow = subdef::flow;
using flow::compute;
using Variables = std::vector<flow::Variable<double>>;

struct Shift {
  double by;
  double operator()(double value) const { return value + by; }
};

Variables add_chain(flow::Builder& builder, std::int64_t links) {
  Variables chain{builder.data("", 0.0)};
  for (std::int64_t i = 0; i < links; ++i) {
    chain.push_back(builder.data("", 0.0));
    builder.constraint("", flow::kRequired, compute(chain[i + 1]).from(chain[i]).with(Shift{1}),
                       compute(chain[i]).from(chain[i + 1]).with(Shift{-1}));
  }
  return chain;
}

struct Chain {
  explicit Chain(std::int64_t links) {
    flow::Builder builder;
    variables = add_chain(builder, links);
    model = builder.build();
  }

  Variables variables;
  flow::Model model;
};

/// The peak is that of the process so far, so it is meaningful for the benchmarks that run first.
void report_peak_memory(benchmark::State& state) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

void chain_build(benchmark::State& state) {
  for (auto _ : state) {
    auto chain = std::make_unique<Chain>(state.range());
    state.PauseTiming();
    chain.reset();
    state.ResumeTiming();
  }
  report_peak_memory(state);
}

void chain_reverse(benchmark::State& state) {
  Chain chain(state.range());
  bool from_back = false;
  for (auto _ : state) chain.model.set((from_back = !from_back) ? chain.variables.back() : chain.variables.front(), 1);
  report_peak_memory(state);
}

void chain_repeated_edit(benchmark::State& state) {
  Chain chain(state.range());
  double value = 0;
  chain.model.set(chain.variables.front(), value);
  for (auto _ : state) chain.model.set(chain.variables.front(), ++value);
  if (chain.model.get(chain.variables.back()) != value + static_cast<double>(state.range())) {
    state.SkipWithError("wrong value");
  }
}

template <class Function>
void plain_loop(benchmark::State& state) {
  const std::vector<Function> functions(state.range(), Shift{1});
  std::vector<double> values(state.range() + 1);
  for (auto _ : state) {
    ++values[0];
    for (std::size_t i = 0; i < functions.size(); ++i) values[i + 1] = functions[i](values[i]);
    benchmark::DoNotOptimize(values.data());
    benchmark::ClobberMemory();
  }
}

/// Reverses a chain of 10 variables that hangs off a long one.
void local_edit(benchmark::State& state) {
  flow::Builder builder;
  const Variables rest = add_chain(builder, state.range());
  const Variables near = add_chain(builder, 8);
  const auto total = builder.output<double>("total");
  builder.constraint("", flow::kRequired, compute(total).from(near.back(), rest.back()).with(std::plus<double>()));
  flow::Model model = builder.build();
  bool from_back = false;
  for (auto _ : state) model.set((from_back = !from_back) ? near.back() : near.front(), 1);
}

/// Builds `shown = point * scale + offset` for many points, then drags a point, its image, the scale and the offset.
void projection(benchmark::State& state) {
  for (auto _ : state) {
    flow::Builder builder;
    const auto scale = builder.data("scale", 10.0), offset = builder.data("offset", 1000.0);
    flow::Variable<double> point, shown;
    for (std::int64_t i = 0; i < state.range(); ++i) {
      point = builder.data("", static_cast<double>(i));
      shown = builder.data("", 0.0);
      builder.constraint(
          "", flow::kRequired,
          compute(shown).from(point, scale, offset).with([](double p, double s, double o) { return p * s + o; }),
          compute(point).from(shown, scale, offset).with([](double x, double s, double o) { return (x - o) / s; }));
    }
    flow::Model model = builder.build();
    for (const auto dragged : {point, shown, scale, offset}) {
      for (int step = 1; step <= 10; ++step) model.set(dragged, step);
    }
  }
}

constexpr int kSmall = 1000;
constexpr int kLarge = 1'000'000;

BENCHMARK(chain_reverse)->Arg(kSmall)->Arg(kLarge)->Iterations(10)->Unit(benchmark::kMillisecond);
BENCHMARK(chain_build)->Arg(kSmall)->Arg(kLarge)->Unit(benchmark::kMillisecond);
BENCHMARK(chain_repeated_edit)->Arg(kSmall)->Arg(kLarge)->Unit(benchmark::kMicrosecond);
BENCHMARK(plain_loop<Shift>)->Name("plain_loop_inlined")->Arg(kSmall)->Arg(kLarge)->Unit(benchmark::kMicrosecond);
BENCHMARK(plain_loop<std::function<double(double)>>)
    ->Name("plain_loop_of_std_function")
    ->Arg(kSmall)
    ->Arg(kLarge)
    ->Unit(benchmark::kMicrosecond);
BENCHMARK(local_edit)->Arg(kSmall)->Arg(kLarge)->Iterations(200'000);
BENCHMARK(projection)->Arg(kSmall)->Arg(kLarge / 10)->Unit(benchmark::kMillisecond);

}  // namespace

BENCHMARK_MAIN();

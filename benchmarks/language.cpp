// How fast `.sd` models load: by expansion, as long text, and with a catalogue.
#include <benchmark/benchmark.h>
#include <sys/resource.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>

#include "subdef/model.hpp"

namespace {

/// The peak belongs to the process, so run one case at a time to read it.
void report(benchmark::State& state) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
  state.SetItemsProcessed(state.iterations() * state.range());
}

void load(benchmark::State& state, const std::string& text) {
  const std::string sized = "const n = " + std::to_string(state.range()) + ";\n" + text;
  for (auto _ : state) benchmark::DoNotOptimize(subdef::Model::parse(sized));
  report(state);
}

void constraints(benchmark::State& state) {
  load(state, "var x: array[0..n] of int in 0..1000; for i in 1..n { x[i - 1] + 2 * x[i] <= 100 + i mod 1000; }");
}

void objects(benchmark::State& state) {
  load(state, "class Span { var from, to: int in 0..9; from < to; } var spans: array[1..n] of Span;");
}

void written_sum(benchmark::State& state) {
  std::string text = "var x: array[1..n] of int in 0..1; 0";
  for (int i = 1; i <= state.range(); ++i)
    text += " + " + std::to_string(i % 9 + 1) + " * x[" + std::to_string(i) + "]";
  load(state, text + " <= 10;");
}

void queens(benchmark::State& state) {
  load(state,
       "var q: array[1..n] of int in 1..n; all_different(q);"
       "all_different(q[i] + i for i in 1..n); all_different(q[i] - i for i in 1..n);");
}

void catalogue_and_narrowing(benchmark::State& state) {
  const auto path = std::filesystem::temp_directory_path() / ("subdef-parts-" + std::to_string(getpid()) + ".csv");
  std::ofstream file(path);
  file << "Name;Load;Mass;Stock\n";
  for (std::int64_t i = 0; i < state.range(); ++i) {
    file << 'P' << i << ';' << i * 7919 % 1000 << ',' << i % 97 << ';' << i * 104729 % 50 << ',' << i % 991 << ';'
         << i % 500 << '\n';
  }
  file.close();
  const std::string text = "table Part(name: string, load, mass: real, stock: int) from \"" + path.string() +
                           "\"; var name: string; var load, mass: real; var stock: int;"
                           "Part(name, load, mass, stock); load >= 900; mass <= 5;";
  subdef::Options options;
  options.narrow_by = subdef::NarrowBy::propagation;
  for (auto _ : state) benchmark::DoNotOptimize(subdef::Model::parse(text).narrow(options));
  std::filesystem::remove(path);
  report(state);
}

}  // namespace

BENCHMARK(catalogue_and_narrowing)->Arg(100'000)->Unit(benchmark::kMillisecond);
BENCHMARK(constraints)->Arg(100'000)->Arg(1'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK(written_sum)->Arg(1'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK(objects)->Arg(1'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK(queens)->Arg(3'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK_MAIN();

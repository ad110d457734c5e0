// The cost of one change to an open model, and of narrowing by a large catalogue.
#include "narrowing/propagation.hpp"

#include <benchmark/benchmark.h>

namespace subdef {
namespace {

const model::Stop kNever;

/// Tasks in a row, so that a change at one end reaches them all.
model::Model chain(int length) {
  model::Model model;
  for (int i = 0; i < length; ++i) model.add_real(Range{0, 1e6});
  for (int i = 1; i < length; ++i) {
    model.require(model.dag.le(model.dag.add(model.expr(i - 1), model.dag.integer(i % 7 + 1)), model.expr(i)));
  }
  return model;
}

void restrict_and_restore(benchmark::State& state) {
  const model::Model model = chain(1000);
  narrowing::Propagation propagation(model, kNever);
  for (auto _ : state) {
    propagation.save();
    propagation.restrict(0, Range{100, 200});
    benchmark::DoNotOptimize(propagation.propagate());
    propagation.restore();
  }
}
BENCHMARK(restrict_and_restore)->Unit(benchmark::kMillisecond);

void retract_and_add(benchmark::State& state) {
  const model::Model model = chain(1000);
  narrowing::Propagation propagation(model, kNever);
  for (auto _ : state) {
    propagation.disable(500);
    propagation.propagate();
    propagation.enable(500);
    benchmark::DoNotOptimize(propagation.propagate());
  }
}
BENCHMARK(retract_and_add)->Unit(benchmark::kMillisecond);

void narrow_catalogue(benchmark::State& state) {
  model::Model model;
  model::Dag& dag = model.dag;
  model::Table parts{3, {}};
  for (std::int64_t row = 0; row < 100'000; ++row) {
    const auto depth = static_cast<double>(row * 7919 % 100'003), mass = static_cast<double>(row * 104'729 % 99'991);
    parts.cells.insert(parts.cells.end(), {dag.integer(row), dag.real(depth / 8), dag.real(mass / 8)});
  }
  const model::VarId name = model.add_integer(domain::IntSet::all());
  model.variables[name].kind = {domain::Kind::Family::enumeration};
  const model::ExprId columns[] = {model.expr(name), model.expr(model.add_real(Range{})),
                                   model.expr(model.add_real(Range{}))};
  model.require(dag.make(model::Op::table, {dag.list(columns)}, dag.add_table(parts)));
  model.require(dag.le(dag.add(columns[1], columns[2]), dag.integer(9000)));
  for (auto _ : state) benchmark::DoNotOptimize(narrowing::Propagation(model, kNever).propagate());
}
BENCHMARK(narrow_catalogue)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace subdef

BENCHMARK_MAIN();

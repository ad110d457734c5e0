#include "engine/parallel/discrete_workers.hpp"

#include <stdexcept>

#include "engine/discrete.hpp"
#include "engine/lowering/lowering.hpp"
#include "search/discrete/enumerate.hpp"
#include "search/discrete/linear_relaxation.hpp"
#include "search/discrete/minimize.hpp"
#include "search/parallel/racer.hpp"

namespace subdef::engine {
namespace {

using namespace search::parallel;

/// A report of solutions ends at about this size.
constexpr std::size_t kMostWordsListed = 1 << 16;

/// A solver and all around it.
struct Workbench {
  Workbench(const model::Model& of, const Options& options, Link& link)
      : model(of), run{options, link.stop()}, solver(&run.stop), lowering(model, solver) {}

  /// False if it was stopped.
  bool build(unsigned variation) {
    if (!lowering.load(run.stop)) return false;
    if (model.objective) {
      const kernel::View value = lowering.defined_view(model.objective->expr);
      objective = model.objective->maximize ? -value : value;
      parts = lowering.spell_out(*objective);
    }
    search::Plan plan = lowering.plan();
    if (run.stop.requested()) return false;
    dictionary.emplace(solver, plan);
    search.emplace(solver, vary(std::move(plan), variation, run.options.seed), run);
    search->on_proving_hard = [this] { search::add_linear_relaxation(solver, lowering.inequalities(), objective); };
    return true;
  }

  Words solution() const {
    Words values(model.variables.size());
    for (model::VarId id = 0; id < values.size(); ++id) values[id] = lowering.value(id);
    return values;
  }

  const model::Model& model;
  const model::Run run;
  kernel::Solver solver;
  Lowering lowering;
  std::optional<kernel::View> objective;
  discrete::Sum parts;
  std::optional<Dictionary> dictionary;
  std::optional<search::Search> search;
};

kernel::Facts branch_of(const Words& words, const Dictionary& dictionary) {
  if (words.empty()) return {};
  if (words[0] != dictionary.edition()) throw InputError("the work was divided by another version of subdef");
  std::size_t place = 1;
  return dictionary.read(words, place);
}

}  // namespace

void list_branches(const model::Model& model, const Options& options, Link& link) {
  Workbench bench(model, options, link);
  if (!bench.build(0)) return;
  const kernel::Solver& solver = bench.solver;
  const Dictionary& dictionary = *bench.dictionary;
  while (const std::optional<Letter> order = link.next_order()) {
    Report report;
    report.finished = order->id;
    const std::uint64_t work = solver.work(), nodes = solver.counters().decisions;
    const search::Remainder remainder =
        search::enumerate_below(*bench.search, branch_of(order->content.words, dictionary), order->work, [&] {
          report.findings.push_back(bench.solution());
          const std::size_t count = report.findings.size();
          return count != options.max_solutions && count * model.variables.size() < kMostWordsListed;
        });
    report.findings.resize(remainder.listed);
    for (const kernel::Facts& branch : remainder.branches) {
      report.rest.push_back({{dictionary.edition()}});
      if (!dictionary.write(branch, report.rest.back().words)) throw std::logic_error("a branch cannot be shared");
    }
    report.doubted = solver.overflowed();
    report.work = solver.work() - work;
    report.nodes = solver.counters().decisions - nodes;
    if (solver.crept()) report.text = kCreepingNote;
    link.send(std::move(report));
  }
}

void run_race(const model::Model& model, Options options, Link& link) {
  options.seed += link.number();
  if (link.number() > 0) options.search = "auto";
  Workbench bench(model, options, link);
  if (!bench.build(link.number())) return;
  search::Search& search = *bench.search;
  Racer racer(search, *bench.dictionary, bench.objective.value_or(kernel::View{}), link);
  search.peer = &racer;
  const auto report_solution = [&] {
    racer.report_solution(bench.solution());
    return true;
  };
  if (bench.objective) {
    search::minimize(search, *bench.objective, options.seed, report_solution, bench.parts);
  } else if (search.solve() == search::Answer::found) {
    report_solution();
    return;
  }

  Report last = racer.start_report();
  last.doubted = bench.solver.overflowed();
  // Only the first racer may end the race without a proof, since it alone does what one thread would have done.
  if (link.number() > 0 && (last.doubted || bench.solver.crept())) {
    link.next_order();
    return;
  }
  if (bench.solver.infeasible()) last.finished = 0;
  if (bench.solver.crept()) last.text = kCreepingNote;
  link.send(std::move(last));
}

}  // namespace subdef::engine

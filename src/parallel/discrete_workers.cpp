#include "parallel/discrete_workers.hpp"

#include <stdexcept>

#include "model/evaluate.hpp"
#include "parallel/branch_codec.hpp"
#include "parallel/portfolio.hpp"
#include "search/discrete/enumerate.hpp"
#include "search/discrete/problem.hpp"
#include "search/discrete/solve.hpp"

namespace subdef::parallel {
namespace {

/// A report of solutions ends at about this size.
constexpr std::size_t kMostWordsListed = 1 << 16;

void hand_back(const search::OpenBranches& open, const BranchCodec& codec, Report& report) {
  for (const kernel::Facts& branch : open.branches) {
    if (std::optional<Words> words = codec.write(branch)) report.rest.push_back({std::move(*words)});
  }
}

/// `take` is called at each solution, and says whether the order may go on.
void enumerate_branches(const model::Model& model, const Options& options, Channel& channel, bool only_counts,
                        const std::function<bool(const search::DiscreteProblem&, Report&)>& take) {
  const model::Run run{options, channel.stop()};
  search::DiscreteProblem problem(model, run);
  if (!problem.build(std::identity())) return;
  const kernel::Solver& solver = problem.solver;
  const BranchCodec codec(model, problem.lowering, problem.solver);
  while (const std::optional<Order> order = channel.next_order()) {
    Report report;
    report.finished = {order->subproblem.id};
    const std::uint64_t work = solver.work(), nodes = solver.counters().decisions;
    const search::OpenBranches open = search::enumerate_below(*problem.search, codec.read(order->subproblem.words),
                                                              order->work, [&] { return take(problem, report); });
    only_counts ? void(report.tally = open.listed) : report.findings.resize(open.listed);
    hand_back(open, codec, report);
    report.doubted = solver.overflowed();
    report.work = solver.work() - work;
    report.nodes = solver.counters().decisions - nodes;
    if (solver.crept()) report.text = search::kCreepingNote;
    channel.send(std::move(report));
  }
}

/// Cube and conquer, with the cubes cut by the search's own decisions when a worker lacks one. Heule, Kullmann,
/// Wieringa and Biere, "Cube and conquer: guiding CDCL SAT solvers by lookaheads". Learned clauses hold in every cube.
/// It returns when the solver has a verdict on the whole space, or can prove no more.
void conquer_cubes(search::DiscreteProblem& problem, PortfolioWorker& worker, Channel& channel) {
  kernel::Solver& solver = problem.solver;
  const BranchCodec codec(problem.model, problem.lowering, solver);
  if (problem.objective) problem.search->brancher().set_objective(*problem.objective);
  while (const std::optional<Order> order = channel.next_order()) {
    solver.backtrack(0);
    worker.at_root();
    if (solver.infeasible()) return;
    std::optional<std::int64_t> found;
    const search::OpenBranches open =
        search::enumerate_below(*problem.search, codec.read(order->subproblem.words), order->work, [&] {
          found = worker.report_solution(problem);
          problem.search->brancher().remember();
          return false;
        });
    if (solver.overflowed() || solver.crept()) return;
    Report report = worker.start_report();
    report.finished = {order->subproblem.id};
    // Each cut costs the clauses some of their use, so a cube is cut only for a worker that waits.
    if (found || (!open.branches.empty() && !order->is_scarce)) {
      report.rest = {order->subproblem};
    } else {
      hand_back(open, codec, report);
    }
    channel.send(std::move(report));
    if (!found) continue;
    if (!problem.objective) return;
    solver.backtrack(0);
    worker.demand_better_than(*found);
  }
}

}  // namespace

void list_branches(const model::Model& model, const Options& options, Channel& channel) {
  enumerate_branches(model, options, channel, false, [&](const search::DiscreteProblem& problem, Report& report) {
    problem.read_solution(report.findings.emplace_back());
    const std::size_t count = report.findings.size();
    return count != options.max_solutions && count * model.variables.size() < kMostWordsListed;
  });
}

void count_branches(const model::Model& model, const model::Model& original, const Options& options, Channel& channel) {
  model::Evaluator evaluator(original, options.eq_tolerance);
  model::Solution solution;
  enumerate_branches(model, options, channel, true, [&](const search::DiscreteProblem& problem, Report&) {
    problem.read_solution(solution.integers);
    evaluator.load(solution);
    if (evaluator.verdict() == model::Truth::no)
      throw std::logic_error("a solution failed verification and was not counted; please report this model");
    return true;
  });
}

void run_race(const model::Model& model, Options options, Channel& channel) {
  options.seed += channel.number();
  if (channel.number() > 0) options.search = "auto";
  const model::Run run{options, channel.stop()};
  search::DiscreteProblem problem(model, run);
  std::optional<FactCodec> codec;
  const auto adapt = [&](lowering::Plan plan) {
    codec.emplace(problem.solver, plan);
    return vary(std::move(plan), channel.number(), options.seed);
  };
  if (!problem.build(adapt)) return;
  search::Search& search = *problem.search;
  PortfolioWorker worker(search, *codec, problem.objective.value_or(kernel::View{}), channel);
  search.sharing = &worker;
  if (conquers(channel.number(), channel.workers())) {
    conquer_cubes(problem, worker, channel);
  } else {
    bool has_found = false;
    problem.find_best([&] {
      worker.report_solution(problem);
      return has_found = true;
    });
    if (has_found && !problem.objective) return;
  }

  Report last = worker.start_report();
  last.doubted = problem.solver.overflowed();
  // Only the first portfolio worker may end the race without a proof, since it alone does what one thread would have
  // done.
  if (channel.number() > 0 && (last.doubted || problem.solver.crept())) {
    while (channel.next_order()) {
    }
    return;
  }
  if (problem.solver.infeasible()) last.findings = {{0, kRefuted}};
  if (problem.solver.crept()) last.text = search::kCreepingNote;
  channel.send(std::move(last));
}

}  // namespace subdef::parallel

#include "mixed/refuter.hpp"

#include <algorithm>
#include <set>

#include "linear/solve.hpp"
#include "mixed/screening.hpp"
#include "mixed/shrink.hpp"
#include "model/evaluate.hpp"

namespace subdef::mixed {
namespace {

constexpr std::uint64_t kWorkPerBoxAndNode = 20;
constexpr std::uint64_t kWorkPerNodeOfLinear = 200;
constexpr std::size_t kMostTests = 16;

std::optional<model::Outcome> solve_if_linear(const model::Model& residual, const model::Run& run) try {
  return linear::solve(residual, run);
} catch (const model::Interrupted&) {
  return model::Outcome();
}

}  // namespace

std::uint64_t boxes_of(const model::Outcome& outcome) {
  const auto found = outcome.statistics.find("nodes");
  return found == outcome.statistics.end() ? 1 : static_cast<std::uint64_t>(found->second);
}

double Incumbent::ceiling(const Options& options) const {
  return std::isinf(best) ? best
                          : best - std::max(options.abs_gap, std::min(options.rel_gap, 1.0) * std::fabs(best)) / 2;
}

Refuter::Refuter(const Theory& theory, kernel::Solver& solver, const model::Run& run, Incumbent& incumbent)
    : theory_(theory), solver_(solver), run_(run), incumbent_(incumbent) {}

model::Outcome Refuter::solve(const model::Model& residual, std::uint64_t nodes, bool all,
                              const std::function<bool(const model::Solution&)>& on_solution) {
  model::Run run{run_.options, run_.stop, on_solution};
  run.options.all = all;
  run.options.max_solutions = 0;
  // The parts' gaps must leave room for the rounding of the whole.
  run.options.rel_gap *= 0.9;
  run.options.abs_gap *= 0.9;
  if (std::optional<model::Outcome> exact = all ? std::nullopt : solve_if_linear(residual, run)) {
    ++calls_;
    solver_.charge(residual.dag.size() * kWorkPerNodeOfLinear);
    return std::move(*exact);
  }
  search::RealLimits limits;
  limits.nodes = nodes;
  if (residual.objective && incumbent_.best < interval::kInfinity) {
    limits.cutoff = residual.objective->maximize ? -incumbent_.best : incumbent_.best;
  }
  model::Outcome outcome = search::solve_reals(residual, run, limits);
  ++calls_;
  boxes_ += boxes_of(outcome);
  solver_.charge((1 + boxes_of(outcome)) * residual.dag.size() * kWorkPerBoxAndNode);
  return outcome;
}

bool Refuter::refutes(const model::Model& residual, std::uint64_t nodes) {
  if (nodes == 0) {
    const double ceiling = incumbent_.ceiling(run_.options);
    const Screening screening = screen(residual, ceiling, run_.stop);
    solver_.charge(screening.work / 2);
    ++calls_;
    if (screening.refuted) incumbent_.least = std::min(incumbent_.least, ceiling);
    return screening.refuted;
  }
  const model::Outcome outcome = solve(residual, nodes, false, [](const model::Solution&) { return false; });
  if (outcome.status == Status::unsatisfiable) give_up(outcome);
  return outcome.status == Status::unsatisfiable;
}

void Refuter::give_up(const model::Outcome& outcome) {
  if (!outcome.objective) return;
  // Without a cutoff, a refuted problem has no solution at all.
  if (outcome.status != Status::unsatisfiable || incumbent_.best < interval::kInfinity)
    incumbent_.least = std::min(incumbent_.least, bound_of(outcome));
}

double Refuter::bound_of(const model::Outcome& outcome) const {
  if (!outcome.objective) return -interval::kInfinity;
  return theory_.model().objective->maximize ? -outcome.objective->upper : outcome.objective->lower;
}

/// Those that the relaxation's optimum does not touch have had no part in its bound.
std::vector<Premise> Refuter::slack_atoms(const Residual& residual) {
  std::vector<Premise> slack;
  if (!residual.model.objective || residual.conditions.size() < 3) return slack;
  const Screening screening = screen(residual.model, interval::kInfinity, run_.stop);
  solver_.charge(screening.work / 2);
  if (!screening.optimum) return slack;
  model::Evaluator evaluator(residual.model);
  evaluator.load(*screening.optimum);
  for (const auto& [premise, condition] : residual.conditions) {
    if (evaluator.truth(condition) == model::Truth::yes) slack.push_back(premise);
  }
  return slack;
}

/// If the problem is linear and has no solution: the facts behind the atoms that a Farkas ray combines.
std::optional<kernel::Facts> Refuter::reason_from_ray(const Residual& refuted) const try {
  const std::optional<std::vector<std::size_t>> places = linear::refuting_constraints(refuted.model, run_);
  if (!places || places->empty()) return std::nullopt;
  std::set<model::ExprId> combined;
  for (const std::size_t place : *places) combined.insert(refuted.model.constraints[place].condition);
  std::vector<Premise> needless;
  for (const auto& [premise, condition] : refuted.conditions) {
    if (!combined.contains(condition)) needless.push_back(premise);
  }
  return residual_of(theory_, solver_, false, needless, false).facts;
} catch (const model::Interrupted&) {
  return refuted.facts;
}

kernel::Facts Refuter::reason(Residual refuted, std::uint64_t nodes) {
  if (std::optional<kernel::Facts> facts = nodes > 0 ? reason_from_ray(refuted) : std::nullopt)
    return std::move(*facts);
  constexpr double kGainThatPays = 0.03;
  constexpr std::uint64_t kRetryPeriod = 32;
  double& gain_per_test = gain_per_test_[nodes == 0 ? 0 : 1];
  const bool pays = gain_per_test > kGainThatPays || ++reasons_ % kRetryPeriod == 0;
  if (!run_.options.learning || !pays || refuted.premises.empty()) return std::move(refuted.facts);

  const auto before = static_cast<double>(refuted.premises.size());
  double tests = 0;
  const auto does_without = [&](const std::vector<Premise>& dropped) {
    Residual weaker = residual_of(theory_, solver_, false, dropped);
    if (weaker.premises == refuted.premises) return true;
    ++tests;
    if (!refutes(weaker.model, 2 * nodes)) return false;
    refuted = std::move(weaker);
    return true;
  };
  std::vector<Premise> slack = slack_atoms(refuted);
  if (!slack.empty() && !does_without(slack)) slack.clear();

  std::vector<Premise> premises = refuted.premises;
  if (!slack.empty()) std::erase_if(premises, [](const Premise& premise) { return premise.is_atom; });
  std::sort(premises.begin(), premises.end(), [](const Premise& a, const Premise& b) { return a.since > b.since; });
  std::vector<char> kept(premises.size(), 1);
  shrink(kept, kMostTests, [&] {
    std::vector<Premise> dropped = slack;
    for (std::size_t i = 0; i < kept.size(); ++i) {
      if (kept[i] == 0) dropped.push_back(premises[i]);
    }
    return does_without(dropped);
  });
  const double gain = 1 - static_cast<double>(refuted.premises.size()) / before;
  gain_per_test += (gain / std::max(tests, 1.0) - gain_per_test) / 8;
  return std::move(refuted.facts);
}

RelaxationCheck::RelaxationCheck(kernel::Solver& solver, const Theory& theory, Refuter& refuter)
    : Propagator(kernel::Priority::slow), theory_(theory), refuter_(refuter) {
  for (const kernel::View input : theory.discrete_inputs()) solver.watch_bounds(input, this);
  for (const Atom& atom : theory.comparisons()) {
    if (!solver.is_fixed(atom.condition)) solver.watch(atom.condition, this);
  }
}

bool RelaxationCheck::propagate(kernel::Store& store) {
  constexpr double kLongestPause = 4096;
  if (++waited_ < pause_) return true;
  waited_ = 0;
  Residual relaxation = residual_of(theory_, store, false);
  if (!refuter_.refutes(relaxation.model, 0)) {
    pause_ = std::min(pause_ * 1.1, kLongestPause);
    return true;
  }
  pause_ = std::max(pause_ * 0.6, 0.25);
  return store.fail(store.because(refuter_.reason(std::move(relaxation), 0)));
}

}  // namespace subdef::mixed

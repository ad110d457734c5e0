#include "search/discrete/minimize.hpp"

#include <algorithm>

#include "kernel/wide.hpp"
#include "relaxation/relaxation.hpp"
#include "search/discrete/core_guided.hpp"
#include "search/discrete/lns.hpp"

namespace subdef::search {
namespace {

using namespace kernel;

/// For one try at a larger gain. More succeed more often, and waste more where the gain is not there.
constexpr std::uint64_t kConflictsPerProbe = 50;
/// Of the complete search, between turns of LNS and cores. Fewer adapt sooner, and interrupt it more often.
constexpr std::uint64_t kConflictsPerSlice = 500;
/// For completing a solution of the relaxation, which fixes nearly everything.
constexpr std::uint64_t kConflictsPerProposal = 100;
/// Where the model asks for LNS. More of them find good solutions sooner, and delay the proof.
constexpr int kNeighbourhoodsPerSlice = 50;
/// Until so much work is done, LNS and cores get less than their share: easy models gain, hard ones wait a little.
constexpr double kRampUpWork = 2e8;
/// Core-guided search saves up this much for a turn, since a shorter one would mostly set up its assumptions.
constexpr double kLeastCoreWork = 1e6;
/// Cores count as a success if their pace would close the gap in so many turns. More favour proof over solutions.
constexpr int kCoreTurnsToCloseGap = 50;

/// What a method may spend, for each unit of work that the complete search does.
struct WorkBudget {
  /// The share after a success. A greater one exploits a method that works, and delays the proof.
  static constexpr double kGreatestShare = 2;

  void adapt(bool succeeded) { share = succeeded ? kGreatestShare : std::max(share * decay, least_share); }

  double decay, least_share;
  double share = 0.5;
  double credit = 0;
};

class BranchAndBound {
 public:
  BranchAndBound(Search& search, View objective, std::uint64_t seed, const std::function<bool()>& on_solution,
                 discrete::Sum parts)
      : search_(search),
        solver_(search.solver()),
        objective_(objective),
        lns_(search, objective, seed),
        core_guided_(search, objective, std::move(parts)),
        on_solution_(on_solution) {
    search.brancher().set_objective(objective);
  }

  Minimum run() {
    for (take(search_.solve()); is_running();) {
      if (!search_.is_free()) {
        search_.learns() && !search_.plan().neighbourhoods.empty() ? run_asked_lns() : void(take(search_.solve()));
        continue;
      }
      run_branch_and_cut();
      const std::uint64_t start = solver_.work();
      const std::uint64_t slice_end = search_.conflicts() + kConflictsPerSlice;
      while (is_running() && search_.conflicts() < slice_end) {
        if (take(search_.solve({}, slice_end - search_.conflicts()))) probe_objective();
      }
      // The other methods are eased in, since most problems are finished before they would pay.
      const double ramp = std::min(static_cast<double>(solver_.work()) / kRampUpWork, 1.0);
      const double work = ramp * static_cast<double>(solver_.work() - start);
      run_lns(work);
      run_core_guided(work);
    }
    solver_.backtrack(0);
    const bool complete = solver_.infeasible();
    return {best_, complete ? best_.value_or(kMaxInt) : solver_.root_lower(objective_), complete, lns_.explored()};
  }

 private:
  bool is_running() const { return !stopped_ && !solver_.infeasible(); }

  /// Returns whether it was a solution.
  bool take(Answer answer) {
    if (answer == Answer::stopped) stopped_ = true;
    if (answer != Answer::found) return false;
    best_ = solver_.lower(objective_);
    search_.brancher().remember();
    stopped_ = !on_solution_();
    solver_.backtrack(0);
    solver_.require(*best_ == kMinInt ? Fact(kFalse) : at_most(objective_, *best_ - 1));
    return true;
  }

  void probe_objective() {
    for (Wide gain = 2; is_running() && gain > 1;) {
      if (!solver_.propagate() || solver_.interrupted()) return;
      const std::int64_t before = *best_;
      gain = std::min(gain, (Wide{before} - solver_.lower(objective_) + 1) / 2);
      if (gain <= 1) return;
      const Fact target = at_most(objective_, static_cast<std::int64_t>(before - gain));
      const Answer answer = search_.solve({&target, 1}, kConflictsPerProbe);
      gain = take(answer) ? 2 * (Wide{before} - *best_) : answer == Answer::refuted ? gain / 2 : 0;
      solver_.backtrack(0);
    }
  }

  void run_branch_and_cut() {
    if (search_.relaxation == nullptr) return;
    using Proposal = relaxation::Relaxation::Proposal;
    const auto try_facts = [this](const Facts& facts) {
      const bool is_found = take(search_.solve(facts, kConflictsPerProposal));
      return !is_running() ? Proposal::last : is_found ? Proposal::taken : Proposal::refuted;
    };
    search_.relaxation->branch_and_cut(try_facts, search_.on_tick);
  }

  /// LNS alone would never prove anything, so a slice of complete search follows each round of it.
  void run_asked_lns() {
    for (int i = 0; i < kNeighbourhoodsPerSlice && is_running(); ++i) take(lns_.explore());
    if (is_running()) take(search_.solve({}, kConflictsPerSlice));
  }

  void run_lns(double search_work) {
    lns_budget_.credit += lns_budget_.share * search_work;
    if (lns_budget_.credit <= 0) return;
    bool improved = false;
    while (is_running() && !lns_.empty() && lns_budget_.credit > 0) {
      const std::uint64_t start = solver_.work();
      const bool found = take(lns_.explore());
      const auto spent = static_cast<double>(solver_.work() - start);
      lns_budget_.credit += found ? spent : -spent;
      improved = improved || found;
    }
    lns_budget_.adapt(improved);
  }

  /// CoreGuidedSearch keep their share while they close the gap at a useful pace.
  void run_core_guided(double search_work) {
    if (!is_running() || core_guided_.empty()) return;
    core_budget_.credit += core_budget_.share * search_work;
    if (core_budget_.credit < kLeastCoreWork) return;
    const std::int64_t before = solver_.root_lower(objective_);
    while (is_running() && core_budget_.credit > 0) {
      const std::uint64_t start = solver_.work();
      take(core_guided_.step());
      core_budget_.credit -= static_cast<double>(solver_.work() - start + 1);
    }
    if (!is_running()) return;
    core_guided_.publish();
    const Wide gain = Wide{solver_.root_lower(objective_)} - before, gap = Wide{*best_} - before;
    core_budget_.adapt(gain * kCoreTurnsToCloseGap >= gap);
  }

  Search& search_;
  Solver& solver_;
  View objective_;
  Lns lns_;
  CoreGuidedSearch core_guided_;
  const std::function<bool()>& on_solution_;
  std::optional<std::int64_t> best_;
  bool stopped_ = false;
  // LNS often succeeds after many failures, so its share fades more slowly and stays higher than that of cores.
  WorkBudget lns_budget_{0.8, 0.1}, core_budget_{0.5, 0.03};
};

}  // namespace

Minimum minimize(Search& search, View objective, std::uint64_t seed, const std::function<bool()>& on_solution,
                 discrete::Sum parts) {
  return BranchAndBound(search, objective, seed, on_solution, std::move(parts)).run();
}

}  // namespace subdef::search

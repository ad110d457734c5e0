// Branch and bound, with three ways of getting ahead of it. While solutions come easily, the demanded gain doubles, up
// to half of the remaining gap, so a wide objective takes few steps. Once they stop coming, neighbourhoods of the best
// one and cores each get a share of the work, which follows their success.
#include "search/discrete/minimize.hpp"

#include <algorithm>

#include "kernel/wide.hpp"
#include "search/discrete/cores.hpp"
#include "search/discrete/neighbourhoods.hpp"

namespace subdef::search {
namespace {

using namespace kernel;

constexpr std::uint64_t kConflictsPerLeap = 50;
constexpr std::uint64_t kConflictsPerSlice = 500;
constexpr double kWorkToMature = 2e8;
constexpr double kLeastCoreWork = 1e6;
constexpr int kCoreTurnsToCloseGap = 50;

/// What a method may spend, for each unit of work that the complete search does.
struct Allowance {
  static constexpr double kGreatestShare = 2;

  void review(bool succeeded) { share = succeeded ? kGreatestShare : std::max(share * decay, least_share); }

  double decay, least_share;
  double share = 0.5;
  double credit = 0;
};

class Minimizer {
 public:
  Minimizer(Search& search, View objective, std::uint64_t seed, const std::function<bool()>& on_solution,
            discrete::Sum parts)
      : search_(search),
        solver_(search.solver()),
        objective_(objective),
        neighbourhoods_(search, objective, seed),
        cores_(search, objective, std::move(parts)),
        on_solution_(on_solution) {
    search.brancher().set_objective(objective);
  }

  Minimum run() {
    for (take(search_.solve()); is_running();) {
      if (!search_.is_free()) {
        take(search_.solve());
        continue;
      }
      const std::uint64_t start = solver_.work();
      const std::uint64_t slice_end = search_.conflicts() + kConflictsPerSlice;
      while (is_running() && search_.conflicts() < slice_end) {
        if (take(search_.solve({}, slice_end - search_.conflicts()))) leap();
      }
      // The other methods are eased in, since most problems are finished before they would pay.
      const double maturity = std::min(static_cast<double>(solver_.work()) / kWorkToMature, 1.0);
      const double work = maturity * static_cast<double>(solver_.work() - start);
      explore_neighbourhoods(work);
      raise_bound(work);
    }
    solver_.backtrack(0);
    const bool complete = solver_.infeasible();
    return {best_, complete ? best_.value_or(kMaxInt) : solver_.root_lower(objective_), complete};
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

  void leap() {
    for (Wide gain = 2; is_running() && gain > 1;) {
      if (!solver_.propagate() || solver_.interrupted()) return;
      const std::int64_t before = *best_;
      gain = std::min(gain, (Wide{before} - solver_.lower(objective_) + 1) / 2);
      if (gain <= 1) return;
      const Fact target = at_most(objective_, static_cast<std::int64_t>(before - gain));
      const Answer answer = search_.solve({&target, 1}, kConflictsPerLeap);
      gain = take(answer) ? 2 * (Wide{before} - *best_) : answer == Answer::refuted ? gain / 2 : 0;
      solver_.backtrack(0);
    }
  }

  void explore_neighbourhoods(double search_work) {
    exploring_.credit += exploring_.share * search_work;
    if (exploring_.credit <= 0) return;
    bool improved = false;
    while (is_running() && !neighbourhoods_.empty() && exploring_.credit > 0) {
      const std::uint64_t start = solver_.work();
      const bool found = take(neighbourhoods_.explore());
      const auto spent = static_cast<double>(solver_.work() - start);
      exploring_.credit += found ? spent : -spent;
      improved = improved || found;
    }
    exploring_.review(improved);
  }

  /// Cores keep their share while they close the gap at a useful pace.
  void raise_bound(double search_work) {
    if (!is_running() || cores_.empty()) return;
    bounding_.credit += bounding_.share * search_work;
    if (bounding_.credit < kLeastCoreWork) return;
    const std::int64_t before = solver_.root_lower(objective_);
    while (is_running() && bounding_.credit > 0) {
      const std::uint64_t start = solver_.work();
      take(cores_.step());
      bounding_.credit -= static_cast<double>(solver_.work() - start + 1);
    }
    if (!is_running()) return;
    cores_.publish();
    const Wide gain = Wide{solver_.root_lower(objective_)} - before, gap = Wide{*best_} - before;
    bounding_.review(gain * kCoreTurnsToCloseGap >= gap);
  }

  Search& search_;
  Solver& solver_;
  View objective_;
  Neighbourhoods neighbourhoods_;
  Cores cores_;
  const std::function<bool()>& on_solution_;
  std::optional<std::int64_t> best_;
  bool stopped_ = false;
  Allowance exploring_{0.8, 0.1}, bounding_{0.5, 0.03};
};

}  // namespace

Minimum minimize(Search& search, View objective, std::uint64_t seed, const std::function<bool()>& on_solution,
                 discrete::Sum parts) {
  return Minimizer(search, objective, seed, on_solution, std::move(parts)).run();
}

}  // namespace subdef::search

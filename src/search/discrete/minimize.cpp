// Branch and bound, with two ways of getting ahead of it. While solutions come easily, the demanded gain doubles, up to
// half of the remaining gap, so a wide objective takes few steps. Once they stop coming, a share of the work goes to
// neighbourhoods of the best one, and that share follows their success.
#include "search/discrete/minimize.hpp"

#include <algorithm>

#include "kernel/wide.hpp"
#include "search/discrete/neighbourhoods.hpp"

namespace subdef::search {
namespace {

using namespace kernel;

constexpr std::uint64_t kConflictsPerLeap = 50;
constexpr std::uint64_t kConflictsPerSlice = 500;
constexpr double kLeastShare = 0.1, kGreatestShare = 2;

class Minimizer {
 public:
  Minimizer(Search& search, View objective, std::uint64_t seed, const std::function<bool()>& on_solution)
      : search_(search),
        solver_(search.solver()),
        objective_(objective),
        neighbourhoods_(search, objective, seed),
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
      explore_neighbourhoods(static_cast<double>(solver_.work() - start));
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
    credit_ += share_ * search_work;
    bool improved = false;
    while (is_running() && !neighbourhoods_.empty() && credit_ > 0) {
      const std::uint64_t start = solver_.work();
      if (take(neighbourhoods_.explore())) {
        improved = true;
      } else {
        credit_ -= static_cast<double>(solver_.work() - start);
      }
    }
    constexpr double decay = 0.8;
    share_ = improved ? kGreatestShare : std::max(share_ * decay, kLeastShare);
  }

  Search& search_;
  Solver& solver_;
  View objective_;
  Neighbourhoods neighbourhoods_;
  const std::function<bool()>& on_solution_;
  std::optional<std::int64_t> best_;
  bool stopped_ = false;
  double share_ = 0.5;  ///< the neighbourhoods' work for each unit of the complete search's
  double credit_ = 0;
};

}  // namespace

Minimum minimize(Search& search, View objective, std::uint64_t seed, const std::function<bool()>& on_solution) {
  return Minimizer(search, objective, seed, on_solution).run();
}

}  // namespace subdef::search

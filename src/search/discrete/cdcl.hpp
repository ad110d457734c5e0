#pragma once
// Conflict-driven clause learning (CDCL) over constraint propagators, which is known as lazy clause generation (LCG).
// The loop propagates and decides; at a conflict the kernel learns a nogood, a clause that rules out its cause, and
// jumps back. Conflict analysis, VSIDS activities and the deletion of clauses by LBD are in src/kernel. Marques-Silva
// and Sakallah, "GRASP: a search algorithm for propositional satisfiability"; Ohrimenko, Stuckey and Codish,
// "Propagation via lazy clause generation".
//
// Free search restarts by the Luby sequence, and changes between the model's own branching and VSIDS at each restart,
// so that either can use what the other has learned. Fixed search restarts only as the model asks.

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "kernel/solver.hpp"
#include "lowering/plan.hpp"
#include "model/run.hpp"
#include "search/discrete/brancher.hpp"
#include "search/discrete/learning_switch.hpp"

namespace subdef::relaxation {
class Relaxation;
}

namespace subdef::search {

/// The final check of an SMT solver: a theory accepts or rejects each full assignment of the discrete variables.
class FinalCheck {
 public:
  enum class Verdict {
    accept,
    reject,   ///< it has called Solver::reject
    go_on,    ///< it has made a decision or an inference, and is asked again once that is propagated
    give_up,  ///< the search ends as `stopped`
  };

  virtual ~FinalCheck() = default;
  virtual Verdict check(kernel::Solver& solver) = 0;
};

/// Shares learned clauses and bounds with the other searches of a parallel portfolio.
class ClauseSharing {
 public:
  virtual ~ClauseSharing() = default;
  /// The solver has just learned a clause and inferred what it forces.
  virtual void learned() = 0;
  /// The solver is at its root, and may be given constraints.
  virtual void at_root() = 0;
};

enum class Answer {
  found,      ///< the solver is at a solution, until the next call
  refuted,    ///< there is none under the assumptions, provided that the solver has not `overflowed`
  undecided,  ///< the budget ran out
  stopped,
};

/// CDCL search under assumptions. It may be asked again and again, and keeps all that it has learned.
/// Constraints may be added between calls, after `solver.backtrack(0)`.
class Search {
 public:
  static constexpr std::uint64_t kNoLimit = ~std::uint64_t{0};

  /// Of the run it reads the seed, the search's name, whether to learn, and the stop.
  Search(kernel::Solver& solver, Plan plan, const model::Run& run, FinalCheck* final_check = nullptr);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search() { solver_.backtrack(0); }

  Answer solve(std::span<const kernel::Fact> assumptions = {}, std::uint64_t max_conflicts = kNoLimit);
  /// The same without going back to the root: the solver's levels must be the first assumptions, one each.
  Answer resume(std::span<const kernel::Fact> assumptions, std::uint64_t max_conflicts = kNoLimit);
  /// Like `resume`, by chronological backtracking, which costs far less for each conflict. It forgets most learned
  /// clauses.
  Answer dive(std::span<const kernel::Fact> assumptions, std::uint64_t max_conflicts);
  /// Right after `found`: whether the decision of this level, past the assumptions, came after its opposite was
  /// refuted.
  bool is_second_branch(std::uint32_t level) const { return level < flipped_.size() && flipped_[level]; }

  /// Right after `refuted`: the places of assumptions that cannot all hold, in order. Empty if none is to blame.
  std::vector<std::size_t> core();
  /// Right after `refuted`: how many of the first assumptions already cannot all hold.
  std::size_t refuted_prefix() const { return refuted_prefix_; }

  /// Called every few thousand conflicts.
  std::function<void()> on_tick = [] {};
  /// If set, called after each propagation and again at each conflict.
  std::function<void(bool failed)> on_step;
  ClauseSharing* sharing = nullptr;
  relaxation::Relaxation* relaxation = nullptr;

  kernel::Solver& solver() { return solver_; }
  const Plan& plan() const { return plan_; }
  /// An enumeration keeps it here, so that it lasts from one branch to the next.
  LearningSwitch& learning_switch() { return learning_switch_; }
  Brancher& brancher() { return brancher_; }
  /// Whether it may depart from the model's own search.
  bool is_free() const { return free_; }
  bool learns() const { return learning_; }
  bool is_stopped() const { return stop_.requested(); }
  std::uint64_t conflicts() const { return conflicts_; }
  std::uint64_t restarts() const { return restarts_; }
  std::uint64_t nogoods() const { return nogoods_; }
  std::uint32_t peak_depth() const { return peak_depth_; }
  /// The model's own restarts, if they are to be followed.
  const std::optional<model::Restarts>& asked_restarts() const { return asked_restarts_; }

 private:
  std::optional<kernel::Fact> next_decision();
  bool recover(std::size_t assumed);
  bool flip_last_decision(std::size_t assumed);
  void restart(std::size_t assumed);
  Answer refute(std::size_t prefix, kernel::Fact culprit);

  kernel::Solver& solver_;
  Plan plan_;
  const model::Stop& stop_;
  FinalCheck* final_check_;
  Brancher brancher_;
  Brancher::Style style_;
  LearningSwitch learning_switch_;
  bool learning_, free_;
  bool has_learned_ = false;  ///< since the last dive

  std::uint64_t conflicts_ = 0, restarts_ = 0, nogoods_ = 0;
  std::uint32_t peak_depth_ = 0;
  std::optional<model::Restarts> asked_restarts_;
  std::uint64_t next_restart_;
  std::uint64_t next_probing_, work_at_probing_ = 0;
  std::uint32_t probing_cursor_ = 0;
  std::vector<bool> flipped_;  ///< without learning, by level: whether its decision is the second branch
  std::size_t refuted_prefix_ = 0;
  kernel::Fact culprit_;
};

}  // namespace subdef::search

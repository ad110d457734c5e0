// The kernel: conflict-driven clause learning (CDCL) over Booleans and integers, that is, lazy clause generation (LCG).
// Every inference of a clause or a propagator has a reason. On a conflict, the reasons are resolved into a nogood, a
// set of facts that cannot all hold, whose negation is learned as a clause.
// Ohrimenko, Stuckey and Codish, "Propagation via lazy clause generation".
//
// The trail is in store.hpp, unit propagation in propagation.cpp, conflict analysis in analysis.cpp, clause database
// reduction in clauses.cpp, and VSIDS in activity.hpp. Decisions and restarts belong to search/discrete.
#pragma once

#include <initializer_list>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "kernel/activity.hpp"
#include "kernel/clauses.hpp"
#include "kernel/outline.hpp"
#include "kernel/store.hpp"
#include "model/planted.hpp"

namespace subdef::model {
class Stop;
}

namespace subdef::kernel {

class Analysis;
class PlantedCheck;

struct Counters {
  std::uint64_t decisions = 0;
  std::uint64_t conflicts = 0;
  std::uint64_t propagations = 0;
  std::uint64_t learned_literals = 0;
};

/// The store with its clauses and propagators: it propagates, learns from conflicts and backtracks, and leaves the
/// decisions to a search. Solvers share nothing, so each may run in its own thread.
class Solver : public Store {
 public:
  /// Propagation gives up once `stop`, which must outlive the solver, is requested.
  explicit Solver(const model::Stop* stop = nullptr);
  ~Solver();

  // ---- Building, at the root only, before or between searches. Nothing here reports a contradiction: it makes the
  // solver infeasible, after which building goes on harmlessly and `propagate` returns false.

  Lit add_boolean();
  View add_integer(std::int64_t lower, std::int64_t upper);
  View add_integer(const domain::IntSet& values);
  /// A variable that the search never branches on, and whose ends are values like any other.
  View add_continuous(std::int64_t lower, std::int64_t upper);
  View constant(std::int64_t value);
  /// `x + offset`, unless that or its offset would be too large for a view.
  std::optional<View> shifted(View x, std::int64_t offset) const;
  /// The literal as 0 or 1.
  View as_integer(Lit literal);

  /// The literal of a fact, such as `at_most(x, 3)`. This alone may also be called above the root, between
  /// propagations.
  Lit literal(Fact fact);
  /// The literal `x = value`.
  Lit equals(View x, std::int64_t value);
  /// Gives every value in the domain its literal, so the domain must be small enough to list.
  void encode_values(View x);

  void require(Fact fact);
  void restrict(View x, const domain::IntSet& values);
  void add_clause(std::span<const Lit> literals);
  void add_clause(std::initializer_list<Lit> literals) { add_clause(std::span(literals.begin(), literals.size())); }

  /// Makes a propagator as `P(*this, arguments...)`, whose constructor subscribes it, and schedules its first run.
  template <class P, class... Arguments>
  P& add(Arguments&&... arguments) {
    auto owned = std::make_unique<P>(*this, std::forward<Arguments>(arguments)...);
    P& propagator = *owned;
    adopt(std::move(owned));
    return propagator;
  }

  Outline& outline() { return outline_; }
  const Outline& outline() const { return outline_; }

  // ---- Searching.

  /// Runs to a fixpoint and returns true, or to a conflict. If it is `interrupted()`, true means nothing.
  bool propagate();
  /// Opens a level with a fact that is not false. Call it at a fixpoint only.
  void decide(Fact fact);
  void backtrack(std::uint32_t level);
  /// After a conflict: learns a clause, backjumps and infers what the clause then forces. False if no solution is left.
  bool learn();
  /// Reports a nogood from outside propagation, for `learn`: these facts hold, and cannot all be true.
  void reject(std::span<const Fact> facts);
  /// Appends facts that held before an entry and imply `fact`, which is the entry's own or a weaker bound.
  void explain(Time time, Fact fact, Facts& reason) const;
  /// The decisions from which these true facts follow. Under assumptions, that is an unsatisfiable core.
  Facts decisions_behind(std::span<const Fact> facts);
  /// Clause database reduction, at a root fixpoint: drops satisfied clauses, the less useful learned ones, and literals
  /// that only they held.
  void tidy();
  /// The same, but of the learned clauses only those with the lowest LBD stay.
  void forget();
  bool wants_tidying() const { return counters_.conflicts >= next_tidying_ || learned_words_ > kMaxLearnedWords; }

  /// Whether a conflict has reached the root.
  bool infeasible() const { return infeasible_; }
  /// Whether propagation was cut short, by the stop or because it has `crept`. That is final.
  bool interrupted() const { return interrupted_; }
  /// Whether propagation converged so slowly that the trail filled up, and creeping.cpp found no cycle to cut.
  bool crept() const { return crept_; }

  Activity& activity() { return activity_; }
  /// Phase saving: the value that a Boolean variable had last.
  /// Pipatsrisawat and Darwiche, "A lightweight component caching scheme for satisfiability solvers".
  bool phase(std::uint32_t variable) const { return phases_[variable] != 0; }
  void set_phase(Lit literal) { phases_[literal.variable()] = literal.is_negated() ? 0 : 1; }
  /// The LBD (glue) of the clause that was learned last.
  std::uint32_t last_glue() const { return last_glue_; }
  const Counters& counters() const { return counters_; }
  /// Whether so many clauses have been added that those which only strengthen propagation should be left out.
  bool is_crowded() const { return added_literals_ > kCrowdedLiterals; }
  std::size_t propagator_count() const { return propagators_.size(); }

  /// In a checking build, starts to check every step against the facts that are then planted. Call it before building.
  void start_planted_check();
  /// Null unless that has started.
  PlantedCheck* planted() const { return model::kChecksPlanted ? planted_.get() : nullptr; }

 private:
  friend class Analysis;
  friend class PlantedCheck;

  /// Literals in learned clauses that force a reduction, about 100 MiB. More remembers more, and slows propagation.
  static constexpr std::size_t kMaxLearnedWords = 24 << 20;
  /// Literals in the model's clauses beyond which stronger propagation is given up to save memory and loading time.
  static constexpr std::size_t kCrowdedLiterals = 6 << 20;

  Lit new_boolean(Meaning::Kind kind, std::uint32_t side, std::int64_t value);
  Lit find_bound_literal(Fact bound) const;
  Lit bound_literal(Fact bound, bool temporary);
  void add_mark(Fact bound, Lit literal);
  Lit new_equality(std::uint32_t variable, std::int64_t value);
  void add_value(Integer& integer, Mark mark);

  void attach_binary(Lit a, Lit b);
  ClauseId attach(std::span<const Lit> literals, Clause header);
  void bump(Clause& clause) const { clause.activity += clause_increment_; }
  void rescale_clause_activity();
  void choose_clauses_to_drop();
  void drop_unused_literals();

  bool run_to_fixpoint();
  void spell_out_conflict(Facts& facts) const;
  bool run_checked(Propagator& propagator);
  bool propagate_clauses(Lit literal);
  bool follow_equality(Lit literal);
  bool follow_bound(Time time);
  bool skip_removed_values(std::uint32_t side);
  bool check_progress();
  bool cut_creeping_cycle();
  void forget_root_trail();
  void clear_queues();
  void expand(Reason reason, Time time, Fact fact, Facts& facts) const;

  const model::Stop* stop_;
  Outline outline_;
  ClauseArena clauses_;
  std::vector<List<Watch>> watches_;  ///< by the literal whose truth falsifies the watched one
  std::vector<Lit> scratch_;
  std::vector<std::uint32_t> spare_booleans_;
  std::vector<std::uint32_t> integer_of_boolean_;
  std::uint32_t fresh_begin_ = 0;
  Time followed_ = 1;  ///< the entries before this have woken their subscribers
  Time next_check_ = 0;
  Time propagation_start_ = 1;

  Activity activity_;
  std::vector<std::uint8_t> phases_;
  std::unique_ptr<Analysis> analysis_;
  std::unique_ptr<PlantedCheck> planted_;
  float clause_increment_ = 1;
  std::uint32_t last_glue_ = 0;
  std::uint64_t next_tidying_ = 2000;
  std::uint64_t tidyings_ = 0;
  std::size_t learned_words_ = 0, added_literals_ = 0;
  Counters counters_;
  bool interrupted_ = false;
  bool crept_ = false;
};

}  // namespace subdef::kernel

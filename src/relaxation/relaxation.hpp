// The linear relaxation of all that a solver holds, as a propagator and a guide of its search. One sparse program lives
// from node to node; going down the tree only changes bounds and adds rows. It is built anew only when the root has
// changed enough to give a smaller or a stronger one.
//
// The search runs in rounds, from one restart to the next. In a round with the relaxation it is solved at every node,
// and in the others not at all. effort.hpp decides how many rounds have it.
#pragma once

#include <functional>
#include <memory>

#include "kernel/solver.hpp"
#include "model/run.hpp"
#include "relaxation/cells.hpp"
#include "relaxation/effort.hpp"

namespace subdef::relaxation {

class CombinationPropagator;
class Formulation;

class Relaxation {
 public:
  /// Adds the rows that involve reals, and sets a real objective if it is linear.
  using RealRows = std::function<void(Formulation&)>;
  using Guide = std::function<std::optional<bool>(kernel::Fact)>;

  /// The solver is at its root. It stops recording its outline, since what a search adds follows from the rest.
  /// The objective is to be minimised.
  Relaxation(kernel::Solver& solver, const model::Run& run, std::optional<Operand> objective, RealRows real_rows = {});
  ~Relaxation();

  /// For a caller that knows that it decides the problem: it runs at every node, whatever that costs.
  void lift_limit() { effort_.grant(1e18); }

  /// Whether it has work to do at the root, and the credit for that.
  bool wants_root();
  /// Decides whether the next round has it. The search for a neighbourhood or a core is brief.
  void begin_round(bool is_brief);
  /// Call it at each fixpoint. If it returns true, propagate and call it again. With `is_leaf` it runs in any round.
  bool tighten(bool is_leaf = false);
  /// Right after `tighten` has returned false. Nothing in a round without it.
  std::optional<kernel::Fact> decision(bool has_solution, const Guide& guide);
  // Call these at each conflict, and at each solution.
  void note_conflict();
  void note_solution();

  /// Hands the relaxation to branch and cut (integer_program.hpp), if that is promising and has the credit, and raises
  /// the objective's bound at the root. `try_facts` looks for a solution with those facts.
  enum class Proposal { taken, refuted, last };
  void branch_and_cut(const std::function<Proposal(const kernel::Facts&)>& try_facts,
                      const std::function<void()>& on_progress);

  void add_statistics(model::Statistics& statistics) const;

 private:
  struct State;

  double work_to_build() const;
  bool is_outdated() const;
  Formulation formulate(const std::function<void(Formulation&)>& add_separators);
  void build();
  bool work_at_root();
  bool work_at_node();
  bool solve(double most_work);
  void measure_gap();
  void pay();

  kernel::Solver& solver_;
  const model::Stop& stop_;
  double abs_gap_, rel_gap_;
  std::optional<Operand> objective_;
  RealRows real_rows_;
  CombinationPropagator& propagator_;
  Effort effort_;
  std::unique_ptr<State> state_;
  bool is_on_ = false;
  std::optional<kernel::Fact> next_step_;  ///< toward a whole point
  double first_bound_ = 0;                 ///< propagation's alone
  std::uint64_t seen_conflicts_ = 0;       ///< of the propagator
  double tree_budget_, tree_spent_ = 0;    ///< of branch and cut: for its next search, and so far
  std::uint64_t solves_ = 0, iterations_ = 0, cuts_ = 0, trees_ = 0;
};

}  // namespace subdef::relaxation

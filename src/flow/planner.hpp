// Keeps the best plan: each constraint left out of it has no acyclic plan together with the stronger ones in it.
// That can stop being true only of a newcomer, or of a constraint downstream of a stronger one that has left. Those
// are tried from the strongest down, by DeltaBlue, or by QuickPlan where that meets a cycle or several outputs.
// Where DeltaBlue suffices, one success settles all the others, which its strengths then reject without a search.
#pragma once

#include "downstream.hpp"
#include "graph.hpp"
#include "quickplan.hpp"

namespace subdef::flow::detail {

class Planner {
 public:
  explicit Planner(Graph& graph) : graph_(graph), downstream_(graph), quickplan_(graph) {}

  /// Replans after constraints were added, enabled, disabled or removed, and variables edited, the latest last.
  /// Either `accept` or `revert` must follow, even if it throws.
  void update(std::span<const Index> constraints, std::span<const Index> edits);
  void accept();
  void revert();

  /// Whether the update changed any choice of method.
  bool replanned() const { return !earlier_choices_.empty(); }
  /// Appends an output of each method that the update brought into the plan.
  void list_new_outputs(std::vector<Index>& variables);
  /// Whether the variable's stay would hold if it were the strongest.
  bool can_stay(Index variable);

  Downstream& downstream() { return downstream_; }
  const Effort& effort() const { return effort_; }

 private:
  /// A constraint or, as its strength tells, a variable's stay.
  struct Candidate {
    Strength strength;
    Index index;

    bool is_stay() const { return strength >= kStrongestStay; }
    friend bool operator==(const Candidate&, const Candidate&) = default;
    friend bool operator>(Candidate a, Candidate b) {
      return std::pair(a.strength, a.index) > std::pair(b.strength, b.index);
    }
  };

  bool is_promising(Candidate candidate) const;
  void consider(Candidate candidate);
  void consider_all(std::span<const Index> constraints, std::span<const Index> stays);
  void settle(bool many_newcomers);
  bool try_deltablue(Candidate candidate);
  bool try_quickplan(Candidate candidate);
  void plan_all_candidates();
  bool run_quickplan(std::span<const Index> constraints, std::span<const Index> stays, Strength keep);
  bool apply_choices();
  void undo_choices(std::size_t kept);
  bool refresh_walkabouts();
  void reconsider_downstream(Strength strongest_lost);

  Graph& graph_;
  Downstream downstream_;
  QuickPlan quickplan_;
  Effort effort_;
  Strength latest_edit_ = kUnedited;
  std::vector<Candidate> candidates_;  // a heap with the strongest on top
  std::vector<Choice> choices_;        // about to be applied
  std::vector<Index> disturbed_;       // variables whose walkabout strength is out of date
  std::vector<Choice> earlier_choices_;
  std::vector<Candidate> earlier_stays_;
  std::vector<bool> recorded_;  // all false between calls
};

}  // namespace subdef::flow::detail

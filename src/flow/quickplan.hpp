// Vander Zanden, "An Incremental Algorithm for Satisfying Hierarchies of Multiway Dataflow Constraints" (QuickPlan).
// The last method of an acyclic plan writes variables that no other constraint mentions. So set aside any constraint
// with such a method, and repeat: a plan exists exactly if nothing remains. When stuck, give up the weakest that does.
// Only what lies upstream of the newcomers takes part, since the rest can be set aside with the methods it has.
#pragma once

#include "graph.hpp"

namespace subdef::flow::detail {

class QuickPlan {
 public:
  explicit QuickPlan(const Graph& graph) : graph_(graph) {}

  /// Plans the satisfied constraints together with more constraints and the stays of more variables, giving up only
  /// what is weaker than `keep`. On success `choices` holds what differs from the present plan.
  bool extend(std::span<const Index> constraints, std::span<const Index> stays, Strength keep,
              std::vector<Choice>& choices);

  /// After `extend` failed to keep the required constraints, throws an Error that names a conflict among them.
  [[noreturn]] void report_conflict();

  std::size_t region_size() const { return region_.size(); }

 private:
  struct Usage {
    Index users = 0;      ///< remaining constraints that mention the variable
    Index user_bits = 0;  ///< the exclusive or of their indices, which is the index once there is only one
    bool listed = false;
    bool staying = false;
  };

  void clear();
  void include_constraint(Index constraint);
  void include_variable(Index variable);
  bool eliminate(Strength keep, std::vector<Choice>& choices);
  void eliminate_free(std::vector<Choice>& choices);
  void set_aside(Choice choice, std::vector<Choice>& choices);
  Index free_method(Index constraint) const;
  std::vector<Index> stuck() const;

  const Graph& graph_;
  std::vector<Index> region_;
  std::vector<Index> variables_;
  std::vector<Index> freed_;
  std::vector<Usage> usage_;
  std::vector<bool> remains_;
  std::size_t remaining_ = 0;
};

}  // namespace subdef::flow::detail

#pragma once

#include "form.hpp"
#include "graph.hpp"
#include "planner.hpp"
#include "program.hpp"
#include "watchers.hpp"

namespace subdef::flow::detail {

/// Makes every change a transaction. A change is first only noted in the graph and in a journal. When the outermost
/// batch ends, the model is replanned and the methods run; if either fails, the journal takes everything back.
class Core {
 public:
  explicit Core(bool building) : phase_(building ? Phase::building : Phase::idle) {}

  AnyVariable add_variable(std::string name, Role role, OwnedCell initial);
  Constraint add_constraint(std::string name, int priority, std::span<Method> methods);
  bool set(AnyVariable variable, OwnedCell value);
  void set_state(Constraint constraint, State state);
  void remove(AnyVariable variable);
  void batch(const std::function<void()>& changes);
  void finish_building();

  Subscription subscribe(AnyVariable variable, Watchers::Callback callback);
  void cancel(Subscription subscription);

  /// These throw on a bad handle.
  Index index_of(AnyVariable variable) const;
  Index index_of(Constraint constraint) const;
  AnyVariable variable_at(Index index) const;
  Constraint constraint_at(Index index) const;

  const Graph& graph() const { return graph_; }
  Planner& planner() { return planner_; }

 private:
  enum class Phase { building, idle, batching, computing, notifying };

  struct Entry {
    enum class Kind : std::uint8_t { added_variable, removed_variable, added_constraint, state, value };
    Kind kind;
    Index index;
    State old_state = State::removed;
    Cell old_value{};
  };

  template <class Change>
  void transact(Change change);
  void record(const Entry& entry);
  void commit();
  void compute(std::span<const Index> constraints);
  void undo(std::size_t kept);
  void erase_removed();
  void erase_variable(Index variable);

  Graph graph_;
  Planner planner_{graph_};
  Program program_{graph_};
  Watchers watchers_;
  Phase phase_;
  std::vector<Entry> journal_;
  std::vector<Index> edits_;
  std::vector<Index> previous_edits_;  // these have the strongest stays, in this order
  bool program_is_for_previous_edits_ = false;

  // Kept between calls for their memory alone.
  std::vector<OldValue> old_values_;
  std::vector<Index> operands_;
  std::vector<MethodShape> shapes_;
  std::vector<MethodNode> methods_;
};

}  // namespace subdef::flow::detail

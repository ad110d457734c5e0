#include "core.hpp"

#include <numeric>

namespace subdef::flow::detail {

template <class Change>
void Core::transact(Change change) {
  if (phase_ == Phase::building) return change();
  if (phase_ == Phase::computing || phase_ == Phase::notifying) {
    throw Error(Error::Kind::reentrant, std::string("a property model cannot be changed from inside its own ") +
                                            (phase_ == Phase::computing ? "method" : "callback"));
  }
  struct Restore {
    Phase& phase;
    Phase outer;
    ~Restore() { phase = outer; }
  } const restore{phase_, std::exchange(phase_, Phase::batching)};

  const std::size_t kept = journal_.size();
  try {
    change();
    if (restore.outer == Phase::idle) commit();
  } catch (...) {
    undo(kept);
    throw;
  }
}

void Core::record(const Entry& entry) {
  if (phase_ != Phase::building) journal_.push_back(entry);
}

AnyVariable Core::add_variable(std::string name, Role role, OwnedCell initial) {
  Index v = kNone;
  transact([&] {
    v = graph_.add_variable(std::move(name), role, std::move(initial));
    record({Entry::Kind::added_variable, v});
  });
  return variable_at(v);
}

Constraint Core::add_constraint(std::string name, int priority, std::span<Method> methods) {
  if (priority < kRequired || priority > kWeakest) {
    throw Error(Error::Kind::ill_formed,
                "the priority of '" + name + "' is not between 0 and " + std::to_string(kWeakest), {name});
  }
  Index c = kNone;
  transact([&] {
    operands_.clear();
    shapes_.clear();
    methods_.clear();
    for (const Method& method : methods) {
      for (const AnyVariable variable : method.operands_) operands_.push_back(index_of(variable));
    }
    const Index* next = operands_.data();
    for (const Method& method : methods) {
      shapes_.push_back({{next, method.operands_.size()}, method.outputs_});
      methods_.push_back(
          {method.runner_, method.function_.cell(), static_cast<Index>(method.outputs_), method.function_.boxed()});
      next += method.operands_.size();
    }
    check_methods(graph_, name, shapes_);
    c = graph_.add_constraint(std::move(name), priority, methods_, operands_);
    for (Method& method : methods) method.function_.release();
    record({Entry::Kind::added_constraint, c});
  });
  return constraint_at(c);
}

bool Core::set(AnyVariable variable, OwnedCell value) {
  const Index v = index_of(variable);
  transact([&] {
    record({.kind = Entry::Kind::value, .index = v, .old_value = graph_.values[v]});
    const Cell old_value = std::exchange(graph_.values[v], value.release());
    if (phase_ == Phase::building && graph_.variables[v].boxed) delete old_value.box;
  });
  return phase_ != Phase::idle || graph_.variables[v].writer == kNone;
}

void Core::set_state(Constraint constraint, State state) {
  const Index c = index_of(constraint);
  transact([&] {
    if (graph_.constraints[c].state == state) return;
    record({Entry::Kind::state, c, graph_.constraints[c].state});
    graph_.constraints[c].state = state;
  });
}

void Core::remove(AnyVariable variable) {
  const Index v = index_of(variable);
  transact([&] {
    std::vector<Index> users;
    graph_.for_constraints_of(v, [&](Index c) {
      if (graph_.constraints[c].state != State::removed) users.push_back(c);
    });
    if (!users.empty()) {
      graph_.fail(Error::Kind::in_use, "'" + graph_.variable_name(v) + "' is still used by ", users, "");
    }
    record({Entry::Kind::removed_variable, v});
    graph_.variables[v].alive = false;
  });
}

void Core::batch(const std::function<void()>& changes) { transact(changes); }

void Core::finish_building() {
  check_distinct_scopes(graph_);
  std::vector<Index> all(graph_.constraints.size());
  std::iota(all.begin(), all.end(), 0);
  try {
    compute(all);
  } catch (...) {
    phase_ = Phase::building;
    throw;
  }
  for (const Program::Leftover leftover : program_.leftovers()) delete program_.old_value(leftover).box;
  phase_ = Phase::idle;
}

void Core::commit() {
  std::vector<Index> constraints;
  edits_.clear();
  for (const Entry& entry : journal_) {
    if (entry.kind == Entry::Kind::value) edits_.push_back(entry.index);
    if (entry.kind == Entry::Kind::state || entry.kind == Entry::Kind::added_constraint) {
      constraints.push_back(entry.index);
    }
  }
  compute(constraints);

  // The change now stands, whatever the callbacks do.
  phase_ = Phase::notifying;
  struct Discard {
    std::vector<OldValue>& values;
    ~Discard() { values.clear(); }
  } const discard{old_values_};
  const auto keep = [&](Index v, Cell value) { old_values_.push_back({v, {value, graph_.variables[v].boxed}}); };
  for (const Entry& entry : journal_) {
    if (entry.kind == Entry::Kind::value) keep(entry.index, entry.old_value);
  }
  for (const Program::Leftover leftover : program_.leftovers()) keep(leftover.variable, program_.old_value(leftover));
  erase_removed();
  journal_.clear();
  watchers_.notify(graph_, old_values_);
}

void Core::compute(std::span<const Index> constraints) {
  phase_ = Phase::computing;
  try {
    const bool repeated = constraints.empty() && edits_ == previous_edits_;
    if (!repeated) planner_.update(constraints, edits_);
    if (!repeated || !program_is_for_previous_edits_) {
      std::vector<Index> stale = edits_;
      planner_.list_new_outputs(stale);
      planner_.downstream().sort(stale);
      program_.compile(planner_.downstream().order());
      previous_edits_ = edits_;
      program_is_for_previous_edits_ = !planner_.replanned();
    }
    program_.run();
    planner_.accept();
  } catch (...) {
    planner_.revert();
    previous_edits_.clear();
    program_is_for_previous_edits_ = false;
    throw;
  }
}

void Core::undo(std::size_t kept) {
  for (; journal_.size() > kept; journal_.pop_back()) {
    const Entry& entry = journal_.back();
    switch (entry.kind) {
      case Entry::Kind::added_variable:
        erase_variable(entry.index);
        break;
      case Entry::Kind::removed_variable:
        graph_.variables[entry.index].alive = true;
        break;
      case Entry::Kind::added_constraint:
        graph_.erase_constraint(entry.index);
        break;
      case Entry::Kind::state:
        graph_.constraints[entry.index].state = entry.old_state;
        break;
      case Entry::Kind::value:
        if (graph_.variables[entry.index].boxed) delete graph_.values[entry.index].box;
        graph_.values[entry.index] = entry.old_value;
        break;
    }
  }
}

void Core::erase_removed() {
  for (const Entry& entry : journal_) {
    if (entry.kind != Entry::Kind::state) continue;
    const ConstraintNode& node = graph_.constraints[entry.index];
    if (node.state == State::removed && node.method_count > 0) graph_.erase_constraint(entry.index);
  }
  for (const Entry& entry : journal_) {
    if (entry.kind == Entry::Kind::removed_variable) erase_variable(entry.index);
  }
}

void Core::erase_variable(Index variable) {
  watchers_.forget(variable);
  graph_.erase_variable(variable);
  previous_edits_.clear();
  program_is_for_previous_edits_ = false;
}

Subscription Core::subscribe(AnyVariable variable, Watchers::Callback callback) {
  const Index v = index_of(variable);
  Subscription subscription;
  subscription.variable_ = variable;
  subscription.serial_ = watchers_.add(v, std::move(callback));
  graph_.variables[v].watched = true;
  program_is_for_previous_edits_ = false;
  return subscription;
}

void Core::cancel(Subscription subscription) {
  const Key key = subscription.variable_.key_;
  if (key.owner == this) watchers_.cancel(key.index, subscription.serial_);
}

Index Core::index_of(AnyVariable variable) const {
  const auto [owner, index, generation] = variable.key_;
  if (owner != this || index >= graph_.variables.size() || graph_.variables[index].generation != generation ||
      !graph_.variables[index].alive) {
    throw Error(Error::Kind::bad_handle, "the variable was removed, or is not of this model");
  }
  return index;
}

Index Core::index_of(Constraint constraint) const {
  const auto [owner, index, generation] = constraint.key_;
  if (owner != this || index >= graph_.constraints.size() || graph_.constraints[index].generation != generation ||
      graph_.constraints[index].state == State::removed) {
    throw Error(Error::Kind::bad_handle, "the constraint was removed, or is not of this model");
  }
  return index;
}

AnyVariable Core::variable_at(Index index) const {
  AnyVariable variable;
  variable.key_ = {this, index, graph_.variables[index].generation};
  return variable;
}

Constraint Core::constraint_at(Index index) const {
  Constraint constraint;
  constraint.key_ = {this, index, graph_.constraints[index].generation};
  return constraint;
}

}  // namespace subdef::flow::detail

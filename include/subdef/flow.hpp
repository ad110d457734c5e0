// Property models: variables that methods keep consistent, so that the latest edits survive. See docs/flow.md.
// Link subdef::flow, which needs only the standard library.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "subdef/flow/error.hpp"
#include "subdef/flow/handles.hpp"
#include "subdef/flow/method.hpp"

namespace subdef::flow {

/// A greater priority is weaker. Among equals, the constraint that was declared first wins.
inline constexpr int kRequired = 0;
inline constexpr int kWeakest = 1'000'000;

/// Before any edit, data yields last and outputs first; within a role, what was declared later yields first.
enum class Role : std::uint8_t { data, value, output };

/// The planner's work since the model was started.
struct Effort {
  std::uint64_t path_reversals = 0;  ///< by DeltaBlue
  std::uint64_t eliminations = 0;    ///< by QuickPlan
  std::uint64_t visits = 0;          ///< of constraints, by either
};

/// What both a Builder and a running Model can declare. Names serve messages only and may be empty.
class Declarations {
 public:
  /// An input that the user edits.
  template <class T>
  Variable<T> data(std::string name, T initial) {
    return Variable<T>(declare(std::move(name), Role::data, detail::own<T>(std::move(initial))));
  }
  /// An intermediate result.
  template <class T>
  Variable<T> value(std::string name, T initial = T()) {
    return Variable<T>(declare(std::move(name), Role::value, detail::own<T>(std::move(initial))));
  }
  /// A result that the program takes from the model.
  template <class T>
  Output<T> output(std::string name, T initial = T()) {
    return Output<T>(declare(std::move(name), Role::output, detail::own<T>(std::move(initial))));
  }

  /// A constraint that holds once any one of its methods has run.
  template <std::same_as<Method>... Methods>
  Constraint constraint(std::string name, int priority, Method first, Methods... others) {
    Method methods[] = {std::move(first), std::move(others)...};
    return declare(std::move(name), priority, methods);
  }
  Constraint constraint(std::string name, int priority, std::vector<Method> methods) {
    return declare(std::move(name), priority, methods);
  }

  void enable(Constraint constraint);
  void disable(Constraint constraint);

 protected:
  explicit Declarations(std::unique_ptr<detail::Core> core);
  Declarations(Declarations&&) noexcept;
  Declarations& operator=(Declarations&&) noexcept;
  ~Declarations();

  detail::Core& core() const;
  std::unique_ptr<detail::Core> take_core();
  bool assign(AnyVariable variable, detail::OwnedCell value);

 private:
  AnyVariable declare(std::string name, Role role, detail::OwnedCell initial);
  Constraint declare(std::string name, int priority, std::span<Method> methods);

  std::unique_ptr<detail::Core> core_;
};

/// A running property model, for one thread at a time. Each change either completes or throws and leaves no trace.
class Model : public Declarations {
 public:
  Model();

  /// The reference lasts until the next change.
  template <class T>
  const T& get(const Variable<T>& variable) const {
    return detail::peek<T>(cell(variable));
  }

  /// Edits a variable and recomputes what depends on it. Returns false if constraints leave the variable no freedom,
  /// so that it was computed anew. In a batch, where that is not known yet, returns true.
  template <class T>
  bool set(const Variable<T>& variable, std::type_identity_t<T> value) {
    return assign(variable, detail::own<T>(std::move(value)));
  }
  template <class T, class Value>
  void set(const Output<T>&, Value&&) {
    static_assert(sizeof(T) == 0, "subdef::flow: an output cannot be set");
  }

  void remove(Constraint constraint);
  void remove(AnyVariable variable);  ///< its constraints must have been removed

  /// Makes all the changes that the function asks for as one. Methods and callbacks run at the end.
  void batch(const std::function<void()>& changes);

  /// Calls `callback(value)` after each change that gives the variable another value, or for a type without `==`,
  /// that writes it. A callback may read the model but not change it.
  template <class T, class F>
  Subscription on_change(const Variable<T>& variable, F callback) {
    static_assert(std::is_invocable_v<F&, const T&>, "subdef::flow: a callback must take its variable's type");
    return subscribe(variable, [call = std::make_shared<F>(std::move(callback))](
                                   [[maybe_unused]] const detail::Cell& before, const detail::Cell& now) {
      if constexpr (detail::comparable<T>()) {
        if (detail::peek<T>(before) == detail::peek<T>(now)) return;
      }
      (*call)(detail::peek<T>(now));
    });
  }
  void cancel(Subscription subscription);

  std::string name(AnyVariable variable) const;
  std::string name(Constraint constraint) const;
  bool is_enabled(Constraint constraint) const;
  bool is_satisfied(Constraint constraint) const;
  /// The enabled constraints that lost to stronger ones, the strongest first.
  std::vector<Constraint> unsatisfied() const;
  /// Whether a method computes the variable at present.
  bool is_derived(AnyVariable variable) const;
  /// Whether an edit of the variable would be kept.
  bool is_editable(AnyVariable variable) const;
  /// The variables, none of them derived, that this one's value comes from. The latest edit is first.
  std::vector<AnyVariable> sources(AnyVariable variable) const;
  /// Data that no sequence of edits can make an output depend on, under the constraints enabled now.
  std::vector<AnyVariable> irrelevant_inputs() const;
  Effort effort() const;

 private:
  friend class Builder;
  explicit Model(std::unique_ptr<detail::Core> core);

  const detail::Cell& cell(AnyVariable variable) const;
  Subscription subscribe(AnyVariable variable, std::function<void(const detail::Cell&, const detail::Cell&)> callback);
};

/// Collects a model's declarations, then plans them all at once.
class Builder : public Declarations {
 public:
  Builder();

  /// Replaces an initial value. It does not count as an edit.
  template <class T>
  void set(const Variable<T>& variable, std::type_identity_t<T> value) {
    assign(variable, detail::own<T>(std::move(value)));
  }

  /// Runs the first plan. On success the builder is spent; after an error it is unchanged.
  Model build();
};

}  // namespace subdef::flow

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "subdef/flow/cell.hpp"
#include "subdef/flow/handles.hpp"
#include "subdef/flow/traits.hpp"

namespace subdef::flow {

namespace detail {

/// Consecutive steps of a plan whose functions have one type, so that one loop with the call inlined runs them all.
struct Steps {
  const Cell* functions;
  const std::uint32_t* operands;  ///< of each step: its outputs, then its inputs
  Cell* values;
  Cell* replaced;  ///< receives the old value of each output
  std::size_t count;
  std::size_t outputs;
  std::size_t inputs;
  std::size_t current = 0;  ///< after a throw, the step that threw; it wrote nothing
};

using Runner = void (*)(Steps&);

template <class F, class Outs, class Ins>
struct TypedRunner;

template <class F, class... Outs, class... Ins>
struct TypedRunner<F, Types<Outs...>, Types<Ins...>> {
  static constexpr std::size_t kOutputs = sizeof...(Outs);

  template <std::size_t... O, std::size_t... I>
  static void step(const F& function, const std::uint32_t* operands, Cell* values, Cell* replaced,
                   std::index_sequence<O...>, std::index_sequence<I...>) {
    if constexpr (kOutputs == 1) {
      const Cell result = make_cell<Outs...>(function(peek<Ins>(values[operands[1 + I]])...));
      *replaced = std::exchange(values[*operands], result);
    } else {
      auto results = function(peek<Ins>(values[operands[kOutputs + I]])...);
      OwnedCell cells[] = {own<Outs>(std::get<O>(std::move(results)))...};  // NOLINT(bugprone-use-after-move)
      ((replaced[O] = std::exchange(values[operands[O]], cells[O].release())), ...);
    }
  }

  static void run(Steps& steps) {
    if constexpr (kOutputs == 1 && std::is_same_v<Types<Outs...>, Types<Ins...>> && (!kBoxed<Outs> && ...) &&
                  (std::is_scalar_v<Outs> && ...)) {
      run_chains<Outs...>(steps);
    } else {
      run_singly(steps);
    }
  }

  /// Where a step reads what the one before it wrote, the value stays in a register.
  template <class T>
  static void run_chains(Steps& steps) {
    const Steps all = steps;
    for (std::size_t i = 0; i < all.count;) {
      T value = peek<T>(all.values[all.operands[2 * i + 1]]);
      std::uint32_t output = 0;
      do {
        steps.current = i;
        value = peek<F>(all.functions[i])(std::as_const(value));
        output = all.operands[2 * i];
        all.replaced[i] = std::exchange(all.values[output], make_cell<T>(value));
      } while (++i < all.count && all.operands[2 * i + 1] == output);
    }
  }

  static void run_singly(Steps& steps) {
    const Steps all = steps;
    for (std::size_t i = 0; i < all.count; ++i) {
      steps.current = i;
      step(peek<F>(all.functions[i]), all.operands + i * (kOutputs + sizeof...(Ins)), all.values,
           all.replaced + i * kOutputs, std::index_sequence_for<Outs...>(), std::index_sequence_for<Ins...>());
    }
  }
};

template <class F, class T>
void run_over_lists(Steps& steps) {
  std::vector<T> inputs;
  std::vector<OwnedCell> cells;
  for (std::size_t i = 0; i < steps.count; ++i) {
    steps.current = i;
    const std::uint32_t* operands = steps.operands + i * (steps.outputs + steps.inputs);
    inputs.clear();
    for (std::size_t k = 0; k < steps.inputs; ++k) inputs.push_back(peek<T>(steps.values[operands[steps.outputs + k]]));
    std::vector<T> outputs(steps.outputs);
    peek<F>(steps.functions[i])(std::as_const(inputs), outputs);
    cells.clear();
    for (std::size_t k = 0; k < steps.outputs; ++k) cells.push_back(own<T>(std::move(outputs.at(k))));
    for (std::size_t k = 0; k < steps.outputs; ++k) {
      steps.replaced[i * steps.outputs + k] = std::exchange(steps.values[operands[k]], cells[k].release());
    }
  }
}

template <class Outs, class Ins>
class Signature;

}  // namespace detail

/// One way to make a constraint hold: a function from some of its variables to the others. `compute` makes one.
class Method {
 public:
  /// For lists whose length is known only at run time. The function takes `(const std::vector<T>& inputs,
  /// std::vector<T>& outputs)` and fills in the outputs.
  template <class T, class F>
  static Method over_lists(const std::vector<Variable<T>>& outputs, const std::vector<Variable<T>>& inputs,
                           F function) {
    static_assert(std::is_invocable_v<const F&, const std::vector<T>&, std::vector<T>&>,
                  "subdef::flow: the function must take (const std::vector<T>& inputs, std::vector<T>& outputs)");
    std::vector<AnyVariable> operands(outputs.begin(), outputs.end());
    operands.insert(operands.end(), inputs.begin(), inputs.end());
    return {std::move(operands), outputs.size(), &detail::run_over_lists<F, T>, detail::own<F>(std::move(function))};
  }

 private:
  friend class detail::Core;
  template <class, class>
  friend class detail::Signature;

  Method(std::vector<AnyVariable> operands, std::size_t outputs, detail::Runner runner, detail::OwnedCell function)
      : operands_(std::move(operands)), outputs_(outputs), runner_(runner), function_(std::move(function)) {}

  std::vector<AnyVariable> operands_;  // the outputs come first
  std::size_t outputs_;
  detail::Runner runner_;
  detail::OwnedCell function_;
};

namespace detail {

/// A method that still lacks its function.
template <class... Outs, class... Ins>
class Signature<Types<Outs...>, Types<Ins...>> {
  using Operands = std::array<AnyVariable, sizeof...(Outs) + sizeof...(Ins)>;

 public:
  explicit Signature(const Operands& operands) : operands_(operands) {}

  template <class... More>
  auto from(const Variable<More>&... inputs) const {
    using Longer = Signature<Types<Outs...>, Types<Ins..., More...>>;
    return std::apply([&](const auto&... known) { return Longer({known..., inputs...}); }, operands_);
  }

  template <class F>
  Method with(F function) const {
    static_assert(accepts<F, Ins...>(),
                  "subdef::flow: a method must take the types of its from() variables, in order, by value or by const "
                  "reference, and must not be mutable");
    Runner runner = nullptr;
    if constexpr (accepts<F, Ins...>()) {
      constexpr bool kYields = yields<std::invoke_result_t<const F&, const Ins&...>, Outs...>();
      static_assert(kYields,
                    "subdef::flow: a method must return the type of its compute() variable, or a tuple of their types "
                    "if there are several");
      if constexpr (kYields) runner = &TypedRunner<F, Types<Outs...>, Types<Ins...>>::run;
    }
    return {{operands_.begin(), operands_.end()}, sizeof...(Outs), runner, own<F>(std::move(function))};
  }

 private:
  Operands operands_;
};

}  // namespace detail

/// Starts a method: `compute(area).from(width, height).with([](double w, double h) { return w * h; })`.
template <class... Outs>
auto compute(const Variable<Outs>&... outputs) {
  static_assert(sizeof...(Outs) > 0, "subdef::flow: a method must compute at least one variable");
  return detail::Signature<detail::Types<Outs...>, detail::Types<>>({outputs...});
}

}  // namespace subdef::flow

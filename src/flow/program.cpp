#include "program.hpp"

#include <exception>

namespace subdef::flow::detail {
namespace {

std::string describe_current_exception() {
  try {
    throw;
  } catch (const std::exception& exception) {
    return exception.what();
  } catch (...) {
    return "it threw an exception";
  }
}

}  // namespace

void Program::compile(std::span<const Index> order) {
  order_.assign(order.begin(), order.end());
  segments_.clear();
  functions_.clear();
  operands_.clear();
  leftovers_.clear();
  functions_.reserve(order.size());
  Index slots = 0;
  for (const Index c : order) {
    const ConstraintNode& node = graph_.constraints[c];
    const MethodNode& method = graph_.method(c, node.chosen);
    const Segment next{method.runner, 0, method.outputs, node.arity - method.outputs};
    if (segments_.empty() || segments_.back().runner != next.runner || segments_.back().outputs != next.outputs ||
        segments_.back().inputs != next.inputs) {
      segments_.push_back(next);
    }
    ++segments_.back().count;
    functions_.push_back(method.function);
    for (const Index v : graph_.operands(c, node.chosen)) operands_.push_back(v);
    for (const Index v : graph_.written_by(c)) {
      if (graph_.variables[v].boxed || graph_.variables[v].watched) leftovers_.push_back({v, slots});
      ++slots;
    }
  }
  replaced_.resize(slots);
}

void Program::run() {
  Steps steps{functions_.data(), operands_.data(), graph_.values.data(), replaced_.data(), 0, 0, 0};
  try {
    for (const Segment& segment : segments_) {
      steps.count = segment.count;
      steps.outputs = segment.outputs;
      steps.inputs = segment.inputs;
      segment.runner(steps);
      steps.functions += steps.count;
      steps.operands += steps.count * (steps.outputs + steps.inputs);
      steps.replaced += steps.count * steps.outputs;
    }
  } catch (...) {
    abandon(steps.functions - functions_.data() + steps.current);
  }
}

void Program::abandon(std::size_t failed_step) {
  const Cell* old_value = replaced_.data();
  for (std::size_t step = 0; step < failed_step; ++step) {
    for (const Index v : graph_.written_by(order_[step])) {
      const OwnedCell discarded(std::exchange(graph_.values[v], *old_value++), graph_.variables[v].boxed);
    }
  }
  const std::string name = graph_.constraint_name(order_[failed_step]);
  std::throw_with_nested(
      Error(Error::Kind::method_failed, "a method of '" + name + "' failed: " + describe_current_exception(), {name}));
}

}  // namespace subdef::flow::detail

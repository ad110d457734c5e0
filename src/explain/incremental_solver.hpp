#pragma once

#include <memory>

#include "explain/conflict.hpp"

namespace subdef::explain {

/// One learning search over a discrete model, asked again and again under different assumptions. What it learns follows
/// from the lasting constraints alone, so it holds for every later question.
class IncrementalSolver {
 public:
  /// It solves the `lasting` conditions in place of the model's constraints. The model must outlive it, and may gain
  /// nodes and constraints but no variables.
  IncrementalSolver(model::Model& model, std::span<const model::ExprId> lasting, const model::Run& run);
  ~IncrementalSolver();

  void require(model::ExprId condition);
  /// Has the linear relaxation solved at every node, whatever that costs.
  void rely_on_relaxation();
  /// A solution, or some assumptions that cannot hold together, found within so many conflicts.
  Conflict solve(std::span<const model::ExprId> assumptions, const model::Run& run, std::uint64_t budget = kNoBudget);
  /// One solution, or if the model has an objective, improving ones up to the best.
  model::Outcome optimise(std::span<const model::ExprId> assumptions, const model::Run& run);

  /// Whether it can refute nothing any more, because it was stopped or met the end of the integers.
  bool is_spent() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace subdef::explain

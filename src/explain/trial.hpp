// Asking whether some conditions over a model's variables can hold together.
#pragma once

#include <limits>
#include <span>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::explain {

inline constexpr std::uint64_t kNoBudget = std::numeric_limits<std::uint64_t>::max();

/// All the variables and these constraints, with nothing to optimise.
model::Model with_constraints(const model::Model& model, std::span<const model::ExprId> conditions);

/// Only these constraints and the variables in them, renumbered in the same order.
model::Model excerpt(const model::Model& model, std::span<const model::ExprId> conditions);

/// The run's stop and accuracy, for finding one solution by the default search.
model::Run plain_run(const model::Run& run, const model::Stop& stop);

struct Trial {
  Status status = Status::unknown;
  std::optional<model::Solution> solution;  ///< if the status is unknown, perhaps a candidate
  std::uint64_t nodes = 0;
  bool has_ray = false;  ///< its linear relaxation has no solution either
};

/// Looks for one proved solution, in about so many nodes.
Trial try_to_solve(const model::Model& model, const model::Run& run, std::uint64_t budget = kNoBudget);

}  // namespace subdef::explain

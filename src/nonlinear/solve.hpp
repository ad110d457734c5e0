#pragma once
// Global optimisation with proof, by branch and cut over an extended formulation.

#include <optional>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::nonlinear {

struct Attempt {
  /// A solution that was reported before. Only better ones are reported, and the outcome counts this one as its own.
  const model::Solution* known = nullptr;
  /// In the units of lp::Effort. The search ends, incomplete, when its trees have spent this.
  std::uint64_t most_work = UINT64_MAX;
};

/// Whether the model has a real number, a nonlinear term, domains without gaps, and only constraints that
/// compare plain arithmetic: no logic, integer division or uncertain constant.
bool is_nonlinear_program(const model::Model& model);

/// Whether such a model, in normal form and with an objective, is proved convex, but for its integers, by the rules of
/// composition.
bool is_convex(const model::Model& normal, const model::Run& run);

/// For such a model, in normal form and with an objective. Gives nothing if a term is nowhere defined.
/// It may end incomplete though it was not stopped, as where the objective has no bound. Without any solution it
/// reports the best candidate, if it has one. Any rounding mode will do.
std::optional<model::Outcome> solve(const model::Model& normal, const model::Run& run, const Attempt& attempt = {});

}  // namespace subdef::nonlinear

#pragma once
// The choice between the two methods for a nonlinear optimum. Branch and cut (`nonlinear`) scales to many variables and
// to integers. The box solver (`search/real`) has far cheaper nodes, and handles poles and unbounded objectives.

#include <optional>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::engine {

/// Whether branch and cut would be the first method to get the model, were it nonlinear.
bool starts_with_branch_and_cut(const model::Model& model, const Options& options);

/// For a normal model. Gives nothing unless it optimises over nonlinear arithmetic with reals, or is a large model of
/// that kind with integers for which one solution is wanted and soon found. `general` solves any normal model, and gets
/// what branch and cut cannot take or leaves open.
std::optional<model::Outcome> find_global_optimum(const model::Model& normal, const model::Run& run,
                                                  const model::Solve& general);

}  // namespace subdef::engine

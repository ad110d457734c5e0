#pragma once

#include "model/model.hpp"
#include "model/run.hpp"
#include "nonlinear/formulation.hpp"

namespace subdef::nonlinear {

enum class Form {
  plain,   ///< the terms as they are written, with no needed sides
  convex,  ///< with needed sides, and convex forms in the place of those that have one
};

/// For a model with an objective whose constraints are all `=`, `<=` or `<`, within a range for each variable.
/// Gives nothing if it has logic, integer division, an uncertain constant or a term that is nowhere defined.
/// Throws model::Interrupted.
std::optional<Formulation> formulate(const model::Model& model, std::span<const Interval> ranges, Form form,
                                     double eq_tolerance, const model::Stop& stop);

}  // namespace subdef::nonlinear

#pragma once

#include <span>

#include "model/model.hpp"
#include "model/run.hpp"
#include "nonlinear/reformulation/draft.hpp"

namespace subdef::nonlinear {

/// The first columns are the variables, within the given ranges. A strict comparison is relaxed to its closure.
/// Throws Unsupported and model::Interrupted.
Draft translate(const model::Model& model, std::span<const Interval> ranges, double eq_tolerance,
                const model::Stop& stop);

}  // namespace subdef::nonlinear

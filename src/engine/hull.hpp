#pragma once

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::engine {

/// Narrows a sound estimate to the optimal one by search: each real's least and greatest value within the gaps, and
/// the values of each discrete variable that occur in a solution. Each step is a proof, so a stop leaves it sound.
model::Narrowing narrow_to_hull(const model::Model& model, const model::Run& run, model::Narrowing estimate);

/// The same for a small model of reals alone, with a few boxes for each bound. Other models keep their estimate.
model::Narrowing narrow_towards_hull(const model::Model& model, const model::Run& run, model::Narrowing estimate);

}  // namespace subdef::engine

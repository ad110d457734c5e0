#pragma once

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::engine {

/// What each variable can still be, by the method that `run.options.narrow_by` names. No solution is lost, even when
/// the run is stopped.
model::Narrowing narrow(const model::Model& model, const model::Run& run);

}  // namespace subdef::engine

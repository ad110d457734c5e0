#pragma once
// The ways to narrow without search. None loses a solution, even when stopped. Any rounding mode will do.

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::narrowing {

// Each throws model::Interrupted if it is stopped before it knows anything.

model::Narrowing by_propagation(const model::Model& model, const model::Run& run);
model::Narrowing by_shaving(const model::Model& model, const model::Run& run);
/// Propagation and the NC algorithm, and nothing else.
model::Narrowing by_nc(const model::Model& model, const model::Run& run);
/// All of these and the numeric contractors in turn, for a bounded amount of work.
model::Narrowing by_cooperation(const model::Model& model, const model::Run& run);

}  // namespace subdef::narrowing

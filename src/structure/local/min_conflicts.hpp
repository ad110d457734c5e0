#pragma once

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::structure {

/// Local search on a discrete model. It proves nothing but the solutions that it finds. With no time limit, it gives up
/// after a counted amount of work that brings no new one. Needs a RoundUp guard.
model::Outcome search_locally(const model::Model& model, const model::Run& run);

}  // namespace subdef::structure

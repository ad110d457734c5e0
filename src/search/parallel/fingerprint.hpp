#pragma once

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::search::parallel {

/// A hash of all that an answer depends on: the model without its names and places, and the options that give it its
/// meaning. Seeds, limits and the number of workers are left out. The model has no native.
std::int64_t fingerprint(const model::Model& model, const model::Run& run);

}  // namespace subdef::search::parallel

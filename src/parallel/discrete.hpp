#pragma once

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::parallel {

// These take a normal discrete model, and give the answers of solve_discrete.

/// Lists every solution. Workers search disjoint branches.
model::Outcome share_listing(const model::Model& model, const model::Run& run);
/// The same, where workers check their solutions against the original model and report only how many they are.
model::Outcome share_count(const model::Model& model, const model::Model& original, const model::Run& run,
                           const std::function<bool(std::uint64_t)>& on_tally);
/// Finds one solution or the best. Some workers race each other over the whole space, and the others divide it.
model::Outcome share_race(const model::Model& model, const model::Run& run);

}  // namespace subdef::parallel

#pragma once

#include <functional>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::parallel {

/// A journal and a cluster speak of one search, so the model is not taken apart for them.
inline bool is_searched_whole(const Options& options) {
  return !options.checkpoint.empty() || options.cluster != nullptr;
}

/// Options::threads, with 0 resolved.
unsigned thread_count(const Options& options);

/// Solves with a journal or a cluster. Throws InputError for a model whose search cannot be shared.
model::Outcome solve_whole(const model::Model& model, const model::Run& run);

/// Counts the solutions of a discrete model by listing. Workers verify and count their own, and `on_tally` gets each
/// batch's size and says whether to go on. Nothing if there is one thread, or the search cannot be shared.
std::optional<model::Outcome> count_on_workers(const model::Model& model, const model::Run& run,
                                               const std::function<bool(std::uint64_t)>& on_tally);

/// Solves a normal model on several threads. If its search cannot be shared, calls `alone` with one, and notes why.
model::Outcome solve_on_threads(const model::Model& normal, const model::Run& run,
                                const std::function<model::Outcome(const model::Run&)>& alone);

}  // namespace subdef::parallel

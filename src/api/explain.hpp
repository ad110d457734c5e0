#pragma once

#include "api/question.hpp"
#include "api/state.hpp"

namespace subdef::detail {

/// Explains an output's domain, or without one the model's conflict, and finishes the question.
Explanation explain(const ModelState& state, const model::Output* output, Question& question);

}  // namespace subdef::detail

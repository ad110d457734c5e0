#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::structure {

/// The values of Options::search that this room serves.
std::vector<std::string> search_names();

/// Solves by the search that the options name, if it is one of those. Throws InputError for a model that it cannot
/// take.
std::optional<model::Outcome> solve_by_name(const model::Model& model, const model::Run& run);

/// Solves without backtracking if one solution or the best is wanted of a discrete model whose graph is a forest and
/// whose tables are small. For any other model it gives nothing, and quickly.
std::optional<model::Outcome> solve_if_forest(const model::Model& model, const model::Run& run);

}  // namespace subdef::structure

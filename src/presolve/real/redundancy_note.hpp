#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"

namespace subdef::presolve {

/// The rules at these places as a list in words, which is cut short if it is long.
std::string name_rules(const model::Model& model, const std::vector<std::size_t>& constraints);

/// Tells the user that the equations at these places follow from the others.
std::string redundancy_note(const model::Model& model, const std::vector<std::size_t>& constraints);

/// Adds that note for the sums of multiples of other equations, if the model has reals and the notes lack it. Methods
/// that rest on the simplex method solve such a model without noticing them.
void note_linear_combinations(const model::Model& model, std::vector<std::string>& notes);

}  // namespace subdef::presolve

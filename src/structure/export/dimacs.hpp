#pragma once

#include <string>

#include "model/model.hpp"
#include "model/run.hpp"

namespace subdef::structure {

/// A discrete model's constraints as CNF. The first Booleans each say that a variable has a value, and comments name
/// them; over those, the formula's solutions are the model's. Throws InputError and model::Interrupted.
std::string to_dimacs(const model::Model& model, const model::Run& run);

}  // namespace subdef::structure

#pragma once

#include <vector>

#include "language/program/program.hpp"
#include "model/model.hpp"

namespace subdef::language {

/// Unrolls a checked program into the model's variables and constraints. Errors go to the syntax's diagnostics.
void expand(const Program& program, Syntax& syntax, const LoadOptions& options,
            const std::vector<model::Native>& natives, model::Model& model);

}  // namespace subdef::language

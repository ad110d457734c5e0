#pragma once

#include "language/program/program.hpp"

namespace subdef::language {

/// Reports every error of names and types that needs no value to be seen, in all definitions and branches, used or not.
/// What depends on a generic class's arguments is left to expansion.
void check(const Program& program, Syntax& syntax);

}  // namespace subdef::language

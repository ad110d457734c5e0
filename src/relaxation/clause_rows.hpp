// A clause says that its literals add up to at least 1. Where several values of one variable each imply the same
// literal, at most one of them is taken, so their sum is at most that literal: one row, and a stronger one.
#pragma once

#include "relaxation/formulation.hpp"

namespace subdef::relaxation {

void add_clause_rows(Formulation& formulation);

}  // namespace subdef::relaxation

#pragma once

#include "relaxation/formulation.hpp"

namespace subdef::relaxation {

/// In a checking build, stops if what is known of the planted solution violates the row. It needs upward rounding.
void check_planted_row(const kernel::Solver& solver, std::span<const Column> columns, const Row& row, const char* kind);

}  // namespace subdef::relaxation

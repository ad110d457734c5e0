#pragma once

#include "kernel/solver.hpp"

namespace subdef::search {

/// At the root, tries both values of Boolean variables, from the cursor on and for about so much work.
void probe(kernel::Solver& solver, std::uint32_t& cursor, std::uint64_t budget);

}  // namespace subdef::search

#pragma once

#include <vector>

#include "discrete/globals/globals.hpp"

namespace subdef::discrete {

struct TableColumn {
  std::vector<kernel::Lit> literals;  ///< `x = v` for each value that is left to the variable
  std::vector<std::uint32_t> cells;   ///< by row: an index in `literals`
};

void post_compact_table(kernel::Solver& solver, const std::vector<TableColumn>& columns);

}  // namespace subdef::discrete

// Coefficient strengthening by variable bounds. Rows such as `x <= 10 y` bound columns where a 0-1 column y has one of
// its values. If those bounds leave another row slack, y enters that row to take up the slack: `x1 + x2 <= 15` becomes
// `x1 + x2 <= 15 y`. Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems".
#pragma once

#include "relaxation/column.hpp"
#include "relaxation/form.hpp"

namespace subdef::relaxation {

/// It takes the rows that have an upper side only. It needs upward rounding.
void strengthen_by_variable_bounds(std::vector<Row>& rows, std::span<const Column> columns,
                                   std::span<const Interval> ranges);

}  // namespace subdef::relaxation

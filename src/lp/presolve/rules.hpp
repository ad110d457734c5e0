// The reductions of Andersen and Andersen, "Presolving in linear programming", and of Achterberg, Bixby, Gu, Rothberg
// and Weninger, "Presolve reductions in mixed integer programming". Each keeps at least one optimum. A contradiction or
// an unbounded column is left as it is, for the simplex method to prove.
#pragma once

#include <functional>

#include "lp/presolve/activities.hpp"

namespace subdef::lp {

/// Empty, singleton, redundant and forcing rows.
void reduce_row(Reduction& reduction, Activities& activities, int row);

/// Fixed columns, those that nothing keeps from their cheaper bound, and those that an equation can replace.
void reduce_column(Reduction& reduction, Activities& activities, int column);

/// Whether a pivot is large enough, and its substitution adds few enough entries and short enough numbers.
bool suits_substitution(Reduction& reduction, const Reduction::Cell& pivot);

/// Columns and rows whose reduced cost has one sign for all dual values that singleton columns allow.
void reduce_by_dual_bounds(Reduction& reduction);

/// Calls `reduce(kept, other, factor)` for rows, and for columns, of which `other` is `factor` times `kept`.
void for_each_parallel_pair(Reduction& reduction, const std::function<void(int, int, const Fraction&)>& reduce);

/// Merges parallel rows, and fixes a column whose work a parallel one does no dearer and without limit.
void reduce_parallel_lines(Reduction& reduction);

}  // namespace subdef::lp

#pragma once
// Bounds for columns that have none. A safe bound from a linear program needs them itself, since its reduced costs are
// not exactly zero. So each program here proves only `x <= b + e * m`, where m is the greatest size among the columns
// in question and e is tiny. Together those give `m <= b / (1 - e)`.

#include "model/run.hpp"
#include "nonlinear/relaxation/rows.hpp"

namespace subdef::nonlinear {

/// Narrows the box, for points that keep the rows and the estimators, and whose costs add up to at most `ceiling`.
void bound_columns(const Formulation& formulation, std::span<const Inequality> estimators, double ceiling, Box& box,
                   const model::Stop& stop);

}  // namespace subdef::nonlinear

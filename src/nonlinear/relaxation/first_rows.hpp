#pragma once

#include "model/run.hpp"
#include "nonlinear/relaxation/rows.hpp"

namespace subdef::nonlinear {

/// The estimators with which a search begins: the envelopes over the formulation's box, and tangents at a guess, which
/// has a range for each column or is empty. At a convex problem's minimum those tangents prove it to be one.
/// Throws model::Interrupted.
std::vector<Inequality> first_rows(const Formulation& formulation, const Box& guess, const model::Stop& stop);

/// The tangents of the convex sides at a point that has a range for each column. They hold within `box`.
void add_tangents(const Formulation& formulation, const Box& box, const Box& point, std::vector<Inequality>& rows);

}  // namespace subdef::nonlinear

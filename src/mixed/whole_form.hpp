#pragma once

#include "presolve/linear_form.hpp"

namespace subdef::mixed {

/// The left side of a comparison less its right, multiplied out to whole numbers unless those would be large. Doubles
/// then hold it exactly.
presolve::LinearForm whole_difference(const model::Dag& dag, model::ExprId comparison);

}  // namespace subdef::mixed

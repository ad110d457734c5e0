#pragma once
// The rules of composition. From the objective and the constraints downward, signs and monotonicity tell from which
// sides each term must be estimated. A problem is convex if each term is convex from those sides.

#include "nonlinear/reformulation/draft.hpp"

namespace subdef::nonlinear {

/// Marks the terms' needed sides. On the way it puts a convex form in the place of each side that has one.
void find_needed_sides(Draft& draft);

}  // namespace subdef::nonlinear

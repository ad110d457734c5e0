#pragma once
// Proved convexity of quadratic forms. A Cholesky factorisation with diagonal pivoting runs in floating point, and what
// it leaves is enclosed and bounded by Gershgorin's circles, after Rump, "Verification of positive definiteness".

#include "nonlinear/reformulation/draft.hpp"

namespace subdef::nonlinear {

/// A sum that is nowhere greater and hardly less, in which each convex block of products and squares has become squares
/// of linear forms. Blocks that are not convex stay, and so do those whose products all have a Boolean factor.
Sum with_squares(Draft& draft, const Sum& sum);

}  // namespace subdef::nonlinear

#pragma once
// If moving an input one way never raises the objective and never breaks a row, then the best points of a box include
// one on the face at that end, and the rest of the box can go.

#include "search/real/problem.hpp"

namespace subdef::search::real {

/// Returns whether the box changed. It loses solutions, but none better than all that it keeps.
bool move_to_best_faces(Problem& problem, Box& box);

}  // namespace subdef::search::real

#pragma once
// No finite search shows that an objective has no bound. A path does: a curve of solutions on which it falls for ever,
// either along a ray or toward a pole.

#include "search/real/problem.hpp"

namespace subdef::search::real {

/// Looks for such a path, guided by two boxes that each hold a solution. They may be the same.
bool proves_unbounded(const Problem& problem, const Box& earlier, const Box& later);

}  // namespace subdef::search::real

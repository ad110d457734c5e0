#pragma once
// No finite search shows that an objective has no bound. A path does: a curve of solutions along which it falls for
// ever.

#include "search/real/problem.hpp"

namespace subdef::search::real {

/// Tries to extend the step from one solution to a much better one into such a path.
bool proves_unbounded(const Problem& problem, const Box& earlier, const Box& later);

}  // namespace subdef::search::real

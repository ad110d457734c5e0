#pragma once

#include <functional>

#include "search/discrete/search.hpp"

namespace subdef::search {

/// Calls back at one solution for each assignment of the plan's primary unknowns, while the callback returns true.
/// Returns whether none is left. It uses the solver up, since what it has listed is ruled out.
bool enumerate(Search& search, const std::function<bool()>& on_solution);

}  // namespace subdef::search

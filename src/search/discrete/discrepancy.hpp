#pragma once

#include <functional>
#include <optional>

#include "search/discrete/search.hpp"

namespace subdef::search {

/// Where the model gives no search order, adds one that is worth following: the smallest domain first.
Plan with_default_advice(Plan plan);

/// Limited discrepancy search. Calls back at one solution for each assignment of the plan's primary unknowns, or with
/// a view to minimise at each improving one, while the callback returns true. Returns whether none is left.
bool search_by_discrepancy(Search& search, std::optional<kernel::View> objective,
                           const std::function<bool()>& on_solution);

}  // namespace subdef::search

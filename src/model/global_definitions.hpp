#pragma once

#include <vector>

#include "model/dag.hpp"

namespace subdef::model {

/// Whether a global constraint other than `table` and `native` holds. Each argument is given as a list of integers.
bool global_holds(const Dag& dag, ExprId global, const std::vector<std::vector<std::int64_t>>& arguments);

}  // namespace subdef::model

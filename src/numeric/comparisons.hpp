#pragma once

#include <vector>

#include "model/model.hpp"

namespace subdef::numeric {

/// The comparisons that hold in every solution because a constraint is one, or a conjunction with one.
std::vector<model::ExprId> required_comparisons(const model::Model& model);

}  // namespace subdef::numeric

#pragma once

#include "model/dag.hpp"

namespace subdef::model {

/// A formula with no new variable that is true exactly where the global constraint is, so it may be negated or
/// reified. A `native` has none, and is returned as it is.
ExprId decompose(Dag& dag, ExprId global);

}  // namespace subdef::model

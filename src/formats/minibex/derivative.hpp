#pragma once

#include "model/dag.hpp"

namespace subdef::formats::minibex {

/// The derivative of an expression by a variable, for `diff`. Throws Misuse for a function with corners or jumps.
model::ExprId differentiate(model::Dag& dag, model::ExprId expr, model::ExprId variable);

}  // namespace subdef::formats::minibex

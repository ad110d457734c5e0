// A piecewise linear model is one whose real arithmetic is linear once its choices are made. The linear relaxation
// sees all of such a model, and each leaf of its search is a linear program.
#pragma once

#include "model/model.hpp"

namespace subdef::mixed {

bool is_piecewise_linear(const model::Model& model);

/// Turns into an `if` what a linear program cannot hold: a product with a Boolean, and an `abs`, `min` or `max` that is
/// not used convexly. The solutions stay the same.
void expose_choices(model::Model& model);

}  // namespace subdef::mixed

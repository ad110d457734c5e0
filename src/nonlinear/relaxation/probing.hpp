#pragma once
// Probing and coefficient tightening: Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
// problems". Here the terms take part, so a big-M row learns what its Boolean implies through them.

#include "nonlinear/formulation.hpp"

namespace subdef::nonlinear {

/// Tries both values of each Boolean, narrows the box to what either allows, and lowers the Boolean's coefficient in
/// each inequality that one value leaves slack. Only points that cost at most `ceiling` are kept. Returns false if
/// there are none.
bool probe_booleans(Formulation& formulation, double ceiling);

}  // namespace subdef::nonlinear

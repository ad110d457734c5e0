#pragma once
// Spatial branching by violation transfer (Tawarmalani and Sahinidis): each violated term passes its violation,
// weighted by the duals of its rows, to its operands. Belotti, Lee, Liberti, Margot and Wächter compare such rules in
// "Branching and bounds tightening techniques for non-convex MINLP".

#include "nonlinear/search/node.hpp"

namespace subdef::nonlinear {

/// For an integral point that only tangents could cut off. Returns whether any integer has a choice left.
bool propose_integer(const Formulation& formulation, const NodeView& view, std::vector<lp::Branch>& branches);

/// Adds none if no operand of a violated term can be split any further.
void propose_splits(const Formulation& formulation, const NodeView& view, const lp::Subproblem& node,
                    std::vector<lp::Branch>& branches);

}  // namespace subdef::nonlinear

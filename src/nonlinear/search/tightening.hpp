#pragma once
// Bound tightening by linear programs (optimisation-based bound tightening), with the filtering of Gleixner, Berthold,
// Müller and Weltge, "Three enhancements for optimization-based bound tightening".

#include "nonlinear/search/node.hpp"

namespace subdef::nonlinear {

/// The operands whose ranges decide how tight the node's estimators are, those of the most violated terms first.
std::vector<int> nonconvex_operands(const Formulation& formulation, const NodeView& view);

/// Minimises and maximises each column in turn, until the node's work reaches `most_work`. Returns the mean share of
/// their widths that they lost, which is 1 if the node is closed.
double tighten(lp::Subproblem& node, std::span<const int> columns, std::span<const double> point,
               std::uint64_t most_work);

}  // namespace subdef::nonlinear

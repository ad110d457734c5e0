#pragma once

#include <string>

#include "structure/analysis.hpp"

namespace subdef::structure {

std::string draw_primal_graph(const Hypergraph& hypergraph);
/// A node for each constraint, called by its label, and on each edge the variables that two share.
std::string draw_dual_graph(const Hypergraph& hypergraph, const std::vector<std::string>& labels);
/// The maximal bags along a min-fill order, and on each edge their separator.
std::string draw_tree_decomposition(const Hypergraph& hypergraph, const model::Stop& stop);

}  // namespace subdef::structure

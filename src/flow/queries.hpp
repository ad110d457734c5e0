#pragma once

#include "graph.hpp"

namespace subdef::flow::detail {

/// The strongest first.
std::vector<Index> unsatisfied_constraints(const Graph& graph);

/// The variables without a writer at or upstream of this one, the latest edit first.
std::vector<Index> sources_of(const Graph& graph, Index variable);

/// Data variables from which no output can be computed, whichever stays are the strongest.
std::vector<Index> irrelevant_data(const Graph& graph);

}  // namespace subdef::flow::detail

// The rules of form of Järvi, Marcus, Parent, Freeman and Smith, "Algorithms for User Interfaces". They make planning
// polynomial and the best plan unique.
#pragma once

#include "graph.hpp"

namespace subdef::flow::detail {

/// One method's variables, outputs first.
struct MethodShape {
  std::span<const Index> operands;
  std::size_t outputs;
};

/// Throws unless each method has an output and mentions each of the constraint's variables once, and no method's
/// outputs are all among another's.
void check_methods(const Graph& graph, const std::string& constraint, std::span<const MethodShape> methods);

/// Throws if two enabled constraints have the same variables.
void check_distinct_scopes(const Graph& graph);

}  // namespace subdef::flow::detail

// DeltaBlue as corrected by Khoroshilov, after Freeman-Benson, Maloney and Borning, "An Incremental Constraint Solver".
// A variable's walkabout strength is that of the weakest constraint whose loss would free it. It looks only at inputs
// that the writer could write instead, and following those leads to that constraint. Turning each method on the path
// around frees the variable. Where methods have several outputs or the graph has cycles, the strength is a bound: it
// still proves that a constraint cannot be enforced, but no longer that it can.
#pragma once

#include "graph.hpp"

namespace subdef::flow::detail {

/// Sets the walkabout strengths of a satisfied constraint's outputs from those of its inputs.
void update_walkabouts(Graph& graph, Index constraint);

struct Opening {
  Index method = kNone;
  Strength price = 0;  ///< using the method breaks a constraint at least this strong
};

/// The method of an unsatisfied constraint whose outputs are the easiest to take.
Opening easiest_method(const Graph& graph, Index constraint);

/// Appends the choices that free a variable at the price of its walkabout strength.
/// Returns false if that involves a method with several outputs.
bool reverse_path(const Graph& graph, Index variable, std::vector<Choice>& choices);

}  // namespace subdef::flow::detail

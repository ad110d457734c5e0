// Cuts for a circuit. It leaves every set of nodes that holds some but not all of those that it visits (Dantzig,
// Fulkerson and Johnson, "Solution of a large-scale traveling-salesman problem"). If a load grows along it, it leaves
// a set as often as that takes vehicles, which is the rounded capacity cut (Laporte, Nobert and Desrochers, "Optimal
// routing under capacity and distance restrictions"). The sets are grown from single nodes, each time by the node that
// is most strongly tied to them.
#pragma once

#include "relaxation/cuts/route_loads.hpp"
#include "relaxation/cuts/separator.hpp"

namespace subdef::relaxation {

std::unique_ptr<Separator> make_subtour_separator(Formulation& formulation, const kernel::Outline::Circuit& circuit,
                                                  std::vector<RouteLoad> loads);

}  // namespace subdef::relaxation

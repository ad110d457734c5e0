// Cuts for tasks on a resource. A task's energy is its duration times its demand. Tasks that cannot start before r are
// earliest, on average over their energy E, if they fill the whole capacity C from r on: so the sum of energy times
// midpoint is at least E * (r + E / 2C). Queyranne, "Structure of a simple scheduling polyhedron".
#pragma once

#include "relaxation/cuts/separator.hpp"

namespace subdef::relaxation {

/// Null if fewer than two of the tasks' starts have columns.
std::unique_ptr<Separator> make_energy_separator(Formulation& formulation, const kernel::Outline::Resource& resource);

}  // namespace subdef::relaxation

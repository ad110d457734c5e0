// Integer equations as a lattice: Aardal, Hurkens and Lenstra, "Solving a system of linear Diophantine equations with
// lower and upper bounds on the variables". The integers become one solution plus whole multiples of short, nearly
// orthogonal vectors, and branching on those multiples cuts across the thin directions of the feasible set. Rows with a
// narrow range count in a vector's length, as in Krishnamoorthy and Pataki, "Column basis reduction and decomposable
// knapsack problems".
#pragma once

#include "lp/integer_presolve.hpp"

namespace subdef::lp {

/// Whether a program is small, and has two-sided rows over integers that branching on columns handles badly: with large
/// entries, or with very wide columns.
bool suits_lattice(const ExactProgram& program, const std::vector<char>& is_integer);

/// The same program over the multiples; nothing if it has no solution. Throws model::Interrupted.
std::optional<Reformulation> reformulate_over_lattice(const IntegerProgram& problem, const model::Stop* stop);

}  // namespace subdef::lp

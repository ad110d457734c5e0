#pragma once

#include <span>

#include "lp/exact/vertex.hpp"

namespace subdef::lp {

/// A proved bound on a program's cost from any multipliers of its rows, such as those of a solve that was stopped; it
/// may be -infinity. It is the bound of safe_bound.hpp, in a small program also with the bounds that its rows imply.
/// Any rounding mode will do.
double weak_bound(const ExactProgram& program, std::span<const double> multipliers);

}  // namespace subdef::lp

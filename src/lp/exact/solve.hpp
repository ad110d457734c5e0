#pragma once

#include "lp/exact/answer.hpp"

namespace subdef::lp {

/// The precisions that are tried in turn: 32 MiB of fractions, and if an enclosure leaves a sign open, 256 MiB.
inline constexpr Precision kUsualPrecision{std::size_t{1} << 22, 192}, kHighPrecision{std::size_t{1} << 25, 4096};

/// Solves a program with proof. The floating-point simplex method finds a basis, from `start` if that is not empty, and
/// the basis is checked in fractions. One that fails is improved by iterative refinement, and at last by exact pivots.
/// Any rounding mode will do.
ExactAnswer solve_exactly(const ExactProgram& program, const Basis& start, const model::Stop* stop,
                          Precision precision = kUsualPrecision);

bool has_crossed_bounds(const ExactProgram& program);

/// The cost of a solution. The values of rows without costs may be left out.
Ball cost_of(const ExactProgram& program, const std::vector<Ball>& values);

}  // namespace subdef::lp

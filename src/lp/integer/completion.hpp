#pragma once

#include "lp/exact/answer.hpp"

namespace subdef::lp {

/// Solves a program exactly for its reals, with its integers at these values. Of the answer only the status and the
/// columns' values are set.
ExactAnswer complete_exactly(const ExactProgram& program, const std::vector<char>& is_integer,
                             const std::vector<Fraction>& values, const model::Stop* stop);

}  // namespace subdef::lp

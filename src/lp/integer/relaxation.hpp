#pragma once

#include <optional>

#include "lp/exact/vertex.hpp"

namespace subdef::lp {

/// A linear program of which some columns are integers. Its cost has a constant.
struct IntegerProgram {
  ExactProgram program;
  std::vector<char> is_integer;  ///< for each column
  Fraction offset = {};
};

/// A mixed-integer program in doubles that loses no solution of the exact one. Each row and the objective are
/// multiplied out to whole numbers if doubles hold those exactly. Otherwise their entries are rounded, and the columns'
/// bounds pay for the difference; a side that they cannot pay for is dropped. Bounds are rounded outward.
struct Relaxation {
  Program program;
  std::vector<char> is_integer;  ///< for each variable; a row's is if its columns and entries are
  /// A solution's cost here, plus `cost_offset`, is at most `cost_factor` times its exact one.
  Fraction cost_factor, cost_offset = {};
  bool has_whole_objective = true;
};

/// Gives nothing if a bound is beyond all doubles that the simplex method can use, or if a cost cannot be paid for.
std::optional<Relaxation> relax(const ExactProgram& program, const std::vector<char>& is_integer_column);

}  // namespace subdef::lp

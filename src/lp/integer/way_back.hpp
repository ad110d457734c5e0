#pragma once

#include "lp/exact/fraction.hpp"
#include "lp/sparse.hpp"

namespace subdef::lp {

/// Turns the integers of a reformulated program's solution into those of the original's. The reals need no way back:
/// with the integers fixed they are a linear program. Columns are numbered as the original's, and then any new ones.
class IntegerWayBack {
 public:
  /// `column` was replaced by the constant plus these multiples of other integers.
  void define(int column, Fraction constant, std::span<const Entry<Fraction>> terms = {}) {
    steps_.push_back({column, -1, std::move(constant), {}});
    terms_.add_line(terms);
  }
  /// `kept` came to stand for its sum with `column`.
  void merge(int column, Fraction lower, int kept, Fraction upper_of_kept) {
    steps_.push_back({column, kept, std::move(lower), std::move(upper_of_kept)});
    terms_.end_line();
  }

  /// Takes a value for each column of the new program. Those of reals mean nothing, in the result too.
  std::vector<Fraction> undo(const std::vector<Fraction>& values) const;

  int original_columns = 0;
  std::vector<int> columns;  ///< of the new program, in order

 private:
  struct Step {
    int column, kept;
    Fraction constant, upper_of_kept;
  };

  std::vector<Step> steps_;
  SparseMatrix<Fraction> terms_;
};

}  // namespace subdef::lp

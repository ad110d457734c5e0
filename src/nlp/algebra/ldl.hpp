#pragma once
// The sparse factorisation L D L' of a symmetric matrix, row by row and with no pivoting, so that the pattern is
// analysed once. It exists in any order if the matrix is quasi-definite, and the signs of D are the inertia.
// Davis, "Algorithm 849: a concise sparse Cholesky factorization package"; Vanderbei, "Symmetric quasi-definite
// matrices".

#include <cstdint>
#include <optional>

#include "model/run.hpp"
#include "nlp/algebra/ordering.hpp"

namespace subdef::nlp {

class Ldl {
 public:
  /// A cell stands for its mirror image too, and the values of repeated ones add up. The diagonal needs no cells.
  /// Returns false if the factor would take too much memory.
  bool analyse(int size, std::span<const Cell> cells);
  /// Takes a value for each cell, and more to add to the diagonal. Returns the number of negative pivots; nothing if
  /// one is zero, or if it was stopped.
  std::optional<int> factor(std::span<const double> values, std::span<const double> diagonal, const model::Stop& stop);
  /// Multiplies by the inverse.
  void solve(std::span<double> x);

  std::size_t entries() const { return rows_.size(); }
  /// The multiplications of one `factor`.
  std::uint64_t cost() const { return cost_; }

 private:
  struct Source {
    int column, cell;
  };

  void sort_cells(std::span<const Cell> cells);
  bool find_pattern();

  // Indices are positions in the order of elimination.
  int size_ = 0;
  std::vector<int> order_;
  std::vector<Source> sources_;  ///< the lower triangle, by rows
  std::vector<int> columns_;     ///< of L by rows, each column before those that it changes
  std::vector<int> rows_;        ///< of L by columns
  std::vector<int> first_source_, first_column_, first_row_, filled_;
  std::vector<double> lower_, inverse_pivots_, work_;
  std::uint64_t cost_ = 0;
};

}  // namespace subdef::nlp

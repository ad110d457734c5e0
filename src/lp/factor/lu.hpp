// The LU factors of a basis, kept up to date as its columns are replaced: Forrest and Tomlin, "Updated triangular
// factors of the basis to maintain sparsity in the product form simplex method".
#pragma once

#include "lp/factor/dense_inverse.hpp"
#include "lp/factor/markowitz.hpp"
#include "lp/factor/triangle.hpp"

namespace subdef::lp {

/// Columns are numbered by the rows in which they were pivots.
class Lu {
 public:
  /// Takes the elimination of a regular matrix.
  void load(const Elimination<double>& steps);

  /// FTRAN: multiplies by the inverse. `entering` remembers what `replace` needs of the new column.
  void solve(SparseVector& column, bool entering = false);
  /// BTRAN: multiplies by the transposed inverse. `leaving` says that it is the unit vector of the column to replace.
  void solve_transposed(SparseVector& row, bool leaving = false);
  /// Replaces a column after those two solves. `pivot` is the solved column's element at that position.
  void replace(int position, double pivot);

  /// Says that many more updates are to come, so that a small dense basis is worth inverting. Solves start afresh.
  void expect_updates() {
    if (suits_dense_) invert();
  }

  int updates() const { return updates_; }
  /// The work of all solves so far.
  std::uint64_t work() const { return work_; }
  /// The part of that work since `load` that fresh factors would have saved, roughly.
  double work_lost_to_updates() const { return lost_work_; }

 private:
  void sweep_upper(const Triangle& triangle, Sweep sweep, SparseVector& vector);

  void invert();

  DenseInverse dense_;  ///< stands for all the rest unless its size is 0
  bool suits_dense_ = false;
  int updates_ = 0;
  Triangle lower_columns_, lower_rows_, upper_columns_, upper_rows_;
  Diagonal lower_diagonal_, upper_diagonal_;
  SparseMatrix<double> etas_;  ///< for each update, the multiples of other rows that are added to the replaced one
  std::vector<int> replaced_;
  std::vector<Entry<double>> spike_, eta_;
  std::vector<std::uint64_t> marks_;
  double fresh_size_ = 0, added_size_ = 0, lost_work_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::lp

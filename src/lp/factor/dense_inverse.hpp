// The inverse of a small basis, as a full matrix. Where the factors are dense anyway, its straight loops are about
// three times as fast as theirs.
#pragma once

#include "lp/sparse.hpp"

namespace subdef::lp {

class DenseInverse {
 public:
  /// The columns are then set one by one.
  void reset(int size) {
    size_ = size;
    stride_ = (size + 3) / 4 * 4;
    entries_.assign(static_cast<std::size_t>(size) * stride_, 0);
  }
  void set_column(int column, const SparseVector& values) {
    for (const int row : values.support()) entries_[column * stride_ + row] = values[row];
  }
  int size() const { return size_; }

  // As in Lu. Each returns its work.
  std::size_t solve(SparseVector& column, bool entering);
  std::size_t solve_transposed(SparseVector& row) const;
  std::size_t replace(int position);

  static constexpr int kLargest = 64;

 private:
  int size_ = 0, stride_ = 0;
  std::vector<double> entries_;  ///< by columns, each padded with zeros to the stride
  double entering_[kLargest] = {};
};

}  // namespace subdef::lp

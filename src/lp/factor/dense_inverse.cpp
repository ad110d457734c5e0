#include "lp/factor/dense_inverse.hpp"

namespace subdef::lp {
namespace {

/// The length is a multiple of 4, in which the compiler sees vectors.
void add_dense_multiple(double* __restrict sum, double factor, const double* __restrict values, int length) {
  for (int i = 0; i < length; i += 4) {
    for (int j = i; j < i + 4; ++j) sum[j] += factor * values[j];
  }
}

void store_dense(const double* values, int size, SparseVector& vector) {
  int count = 0;
  for (int i = 0; i < size; ++i) {
    const bool stays = !(std::fabs(values[i]) < kNoise);
    vector.values[i] = values[i] * stays;
    vector.places[count] = i;
    count += stays;
  }
  vector.count = count;
}

}  // namespace

std::size_t DenseInverse::solve(SparseVector& column, bool entering) {
  double other[kLargest];
  double* const sum = entering ? entering_ : other;
  std::fill_n(sum, stride_, 0);
  for (const int index : column.support()) add_dense_multiple(sum, column[index], &entries_[index * stride_], stride_);
  const int work = (column.count / 4 + 2) * size_;
  store_dense(sum, size_, column);
  return work;
}

std::size_t DenseInverse::solve_transposed(SparseVector& row) const {
  double sum[kLargest];
  std::fill_n(sum, size_, 0);
  for (const int index : row.support()) {
    for (int column = 0; column < size_; ++column) sum[column] += row[index] * entries_[column * stride_ + index];
  }
  const int work = (row.count / 2 + 2) * size_;
  store_dense(sum, size_, row);
  return work;
}

std::size_t DenseInverse::replace(int position) {
  const double inverse = 1 / entering_[position];
  int work = size_;
  for (int column = 0; column < size_; ++column) {
    double* const entries = &entries_[column * stride_];
    const double factor = std::fabs(entries[position]) < kNoise ? 0 : entries[position] * inverse;
    if (factor != 0) add_dense_multiple(entries, -factor, entering_, stride_), work += size_ / 4;
    entries[position] = factor;
  }
  return work;
}

}  // namespace subdef::lp

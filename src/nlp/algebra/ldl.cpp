#include "nlp/algebra/ldl.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace subdef::nlp {
namespace {

/// 320 MiB. One factorisation of that size takes many seconds.
constexpr std::size_t kMostFactorEntries = 20'000'000;

}  // namespace

bool Ldl::analyse(int size, std::span<const Cell> cells) {
  size_ = size;
  order_ = fill_reducing_order(size, cells);
  sort_cells(cells);
  if (!find_pattern()) return false;
  rows_.resize(columns_.size());
  filled_ = first_row_;
  for (int k = 0; k < size; ++k) {
    for (int at = first_column_[k]; at < first_column_[k + 1]; ++at) rows_[filled_[columns_[at]]++] = k;
  }
  cost_ = sources_.size() + 4 * static_cast<std::uint64_t>(size);
  for (int k = 0; k < size; ++k) {
    const std::uint64_t count = first_row_[k + 1] - first_row_[k];
    cost_ += count * (count + 7) / 2;
  }
  lower_.resize(rows_.size());
  inverse_pivots_.resize(size);
  work_.resize(size);
  return true;
}

void Ldl::sort_cells(std::span<const Cell> cells) {
  std::vector<int> position(size_);
  for (int k = 0; k < size_; ++k) position[order_[k]] = k;
  first_source_.assign(size_ + 2, 0);
  for (const auto [i, j] : cells) ++first_source_[std::max(position[i], position[j]) + 2];
  std::partial_sum(first_source_.begin(), first_source_.end(), first_source_.begin());
  sources_.resize(cells.size());
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    const auto [column, row] = std::minmax(position[cells[cell].row], position[cells[cell].column]);
    sources_[first_source_[row + 1]++] = {column, cell};
  }
}

/// The pattern of a row is what its entries reach in the elimination tree.
bool Ldl::find_pattern() {
  std::vector<int> parent(size_, -1), seen_in(size_, -1), path(size_);
  columns_.clear();
  first_column_.assign(1, 0);
  first_row_.assign(size_ + 1, 0);
  for (int k = 0; k < size_; ++k) {
    seen_in[k] = k;
    int top = size_;
    for (int at = first_source_[k]; at < first_source_[k + 1]; ++at) {
      int length = 0;
      for (int j = sources_[at].column; seen_in[j] != k; j = parent[j]) {
        if (parent[j] < 0) parent[j] = k;
        seen_in[j] = k;
        ++first_row_[j + 1];
        path[length++] = j;
      }
      while (length > 0) path[--top] = path[--length];
    }
    columns_.insert(columns_.end(), path.begin() + top, path.end());
    if (columns_.size() > kMostFactorEntries) return false;
    first_column_.push_back(static_cast<int>(columns_.size()));
  }
  std::partial_sum(first_row_.begin(), first_row_.end(), first_row_.begin());
  return true;
}

std::optional<int> Ldl::factor(std::span<const double> values, std::span<const double> diagonal,
                               const model::Stop& stop) {
  std::fill(work_.begin(), work_.end(), 0);
  double* const work = work_.data();
  double* const lower = lower_.data();
  const int* const rows = rows_.data();
  int negatives = 0;
  for (int k = 0; k < size_; ++k) {
    for (int at = first_source_[k]; at < first_source_[k + 1]; ++at)
      work[sources_[at].column] += values[sources_[at].cell];
    double pivot = work[k] + diagonal[order_[k]];
    work[k] = 0;
    filled_[k] = first_row_[k];
    for (int at = first_column_[k]; at < first_column_[k + 1]; ++at) {
      const int j = columns_[at], end = filled_[j]++;
      const double value = work[j];
      work[j] = 0;
      for (int entry = first_row_[j]; entry < end; ++entry) work[rows[entry]] -= lower[entry] * value;
      lower[end] = value * inverse_pivots_[j];
      pivot -= lower[end] * value;
    }
    if (!(std::fabs(pivot) > 1e-200 && std::fabs(pivot) < 1e300) || stop.requested()) return std::nullopt;
    negatives += pivot < 0;
    inverse_pivots_[k] = 1 / pivot;
  }
  return negatives;
}

void Ldl::solve(std::span<double> x) {
  double* const work = work_.data();
  for (int k = 0; k < size_; ++k) work[k] = x[order_[k]];
  for (int k = 0; k < size_; ++k) {
    const double value = work[k];
    for (int at = first_row_[k]; at < first_row_[k + 1]; ++at) work[rows_[at]] -= lower_[at] * value;
  }
  for (int k = size_; k-- > 0;) {
    double value = work[k] * inverse_pivots_[k];
    for (int at = first_row_[k]; at < first_row_[k + 1]; ++at) value -= lower_[at] * work[rows_[at]];
    x[order_[k]] = work[k] = value;
  }
}

}  // namespace subdef::nlp

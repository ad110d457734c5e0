#pragma once
// Sparse LU factorisation in floating point, by Gaussian elimination of one row at a time. It picks a pivot column for
// each row that is independent of those before it, and so finds a square nonsingular part of a matrix of any shape.

#include <cstdint>
#include <span>
#include <vector>

#include "numeric/tape.hpp"

namespace subdef::numeric {

class SparseLu {
 public:
  struct Entry {
    std::uint32_t index;
    double value;
  };

  /// An entry this much smaller than its terms counts as zero. A higher value drops more ill-conditioned rows as
  /// dependent.
  static constexpr double kCancelled = 1e-13;

  /// A column with a greater weight is preferred as a pivot, and one with weight 0 is left out.
  void reset(std::span<const double> weights, double cancelled = kCancelled);
  /// Returns false, and ignores the row, if it depends on the others. An entry up to `negligible` is no pivot.
  bool add_row(std::span<const Entry> row, double negligible = 0);

  std::size_t rank() const { return pivots_.size(); }
  /// The column chosen for the `k`th row that was kept. Below, rows and chosen columns are both numbered by `k`.
  std::uint32_t column(std::size_t k) const { return pivots_[k].index; }
  /// Ends the adding of rows.
  void finish();

  /// Replace `x` by the inverse, or its transpose, times `x`.
  void solve(std::span<double> x) const;
  void solve_transposed(std::span<double> x) const;
  /// The same with outward rounding, for the exact product of the factors.
  void solve(std::span<Interval> x) const;
  /// Encloses the `k`th row of a matrix, less that of the exact product of the factors, times `x`. Columns that were
  /// not chosen are left out.
  Interval defect_times(std::size_t k, std::span<const Term> row, std::span<const Interval> x);

  std::size_t entries() const { return lower_.size() + upper_.size() + rank(); }

 private:
  std::span<const Entry> lower(std::size_t k) const {
    return {lower_.data() + first_lower_[k], first_lower_[k + 1] - first_lower_[k]};
  }
  std::span<const Entry> upper(std::size_t k) const {
    return {upper_.data() + first_upper_[k], first_upper_[k + 1] - first_upper_[k]};
  }
  void accumulate(std::uint32_t column, double value);
  bool is_noise(std::uint32_t column) const;

  std::vector<double> weights_;
  double cancelled_ = kCancelled;
  std::vector<Entry> pivots_, lower_, upper_;
  std::vector<std::size_t> first_lower_, first_upper_;
  std::vector<std::uint32_t> row_of_;  ///< by column
  std::vector<double> work_, size_;    ///< by column: the row being reduced, and the largest term that went into it
  std::vector<std::uint32_t> touched_;
  std::vector<Interval> defect_;
  std::vector<std::uint64_t> pending_;  ///< a bit for each earlier row still to subtract
};

}  // namespace subdef::numeric

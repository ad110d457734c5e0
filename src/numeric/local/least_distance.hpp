#pragma once
// The shortest vector that satisfies some linear rows, in floating point, by Goldfarb and Idnani's dense dual
// active-set method. It starts at zero and adds violated rows one by one, so it needs no feasible start. Goldfarb and
// Idnani, "A numerically stable dual method for solving strictly convex quadratic programs".

#include <cstdint>
#include <span>
#include <vector>

#include "numeric/algebra/sparse_lu.hpp"

namespace subdef::numeric {

/// Minimises x . x subject to lower_i <= row_i . x <= upper_i.
class LeastDistance {
 public:
  void reset(std::size_t size);
  /// The row has length about 1.
  void add_row(std::span<const SparseLu::Entry> row, double lower, double upper);

  /// A row that contradicts those taken in before it is left violated. Returns whether there was none.
  bool solve();

  std::span<const double> solution() const { return {x_.data(), size_}; }
  /// The solution is the sum of these times the rows.
  double multiplier(std::size_t row) const { return rows_[row].multiplier; }
  std::uint64_t work() const { return work_; }

 private:
  struct Constraint {
    std::size_t first, last;  ///< in entries_
    double lower, upper;
    double multiplier = 0;
    bool settled = false;  ///< active or given up
  };
  struct Active {
    std::size_t row;
    double sign, multiplier;
  };

  double* basis(std::size_t k) { return basis_.data() + k * stride_; }
  double& triangle(std::size_t row, std::size_t column) { return triangle_[column * size_ + row]; }
  double times(const Constraint& row, const double* x) const;

  bool take_in(std::size_t row, double sign);
  void append(Active active, double length);
  void drop(std::size_t index);

  std::size_t size_ = 0, stride_ = 0;
  std::vector<SparseLu::Entry> entries_;
  std::vector<Constraint> rows_;
  std::vector<Active> active_;
  std::vector<double> basis_;     ///< orthonormal; the active rows vanish on all but the first vectors
  std::vector<double> triangle_;  ///< the active rows in that basis
  std::vector<double> x_, image_, direction_, dual_direction_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::numeric

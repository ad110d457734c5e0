// Bound propagation through linear rows, in directed rounding. Each side of a row keeps an estimate of its slack up to
// date, and is looked at only when that is small enough to narrow a column.
#pragma once

#include "lp/program.hpp"

namespace subdef::lp {

inline double distance_to_integer(double value) { return std::fabs(value - std::floor(value + 0.5)); }

/// The columns' bounds in one node of a tree. Needs upward rounding.
class Domains {
 public:
  struct Change {
    int column;
    double lower, upper;
  };

  /// Every row is yet to be propagated.
  Domains(const Program& program, std::vector<char> is_integer_column);

  /// These return false once no value is left. An integer's bounds are rounded.
  bool restrict(Change change);
  bool propagate();

  /// The bounds before each change since the last `keep`, oldest first.
  const std::vector<Change>& trail() const { return trail_; }
  /// Goes back to when the trail had this length.
  void undo(std::size_t length);
  /// Makes the present bounds the root's.
  void keep();

  int columns() const { return static_cast<int>(lower.size()); }
  bool is_fixed(int column) const { return lower[column] == upper[column]; }
  bool is_binary(int column) const { return is_integer[column] && lower[column] == 0 && upper[column] == 1; }
  /// How many sides of rows a move of this column can break.
  int locks(int column, bool upward) const { return static_cast<int>(watchers_[2 * column + !upward].size()); }

  const std::vector<char> is_integer;
  std::vector<double> lower, upper, root_lower, root_upper;
  std::uint64_t work = 0;

 private:
  struct Side {
    double slack;      ///< an estimate
    double threshold;  ///< a slack below this may narrow a column
  };

  void add_side(std::span<const Entry<double>> entries, double sign, double limit);
  void estimate_sides();
  template <bool kWakes>
  void move_bound(int watchers, double from, double to);
  bool narrow(int column, double entry, double end);
  bool propagate_side(int side);

  SparseMatrix<double> entries_;  ///< of each side, which add up to at most its limit
  std::vector<double> limits_;
  std::vector<Side> sides_;
  SparseMatrix<double> watchers_;  ///< for each lower and upper bound, the sides whose slack depends on it
  std::vector<Change> trail_;
  std::vector<int> queue_;
  std::vector<char> is_queued_;
  bool is_crossed_ = false;
};

}  // namespace subdef::lp

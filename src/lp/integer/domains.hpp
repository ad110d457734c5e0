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

  /// A reason above this is a side of a row, and one below it is the caller's.
  static constexpr int kNoReason = -1;

  /// Every row is yet to be propagated.
  Domains(const Program& program, std::vector<char> is_integer_column);

  /// These return false once no value is left. An integer's bounds are rounded.
  bool restrict(Change change, int reason = kNoReason);
  bool propagate();

  /// The bounds before each change since the last `keep`, oldest first.
  const std::vector<Change>& trail() const { return trail_; }
  /// Goes back to when the trail had this length.
  void undo(std::size_t length);
  /// Makes the present bounds the root's.
  void keep();

  /// A bound is twice its column, plus 1 for the upper one. Gives its last place in the trail before another, or -1.
  int last_move(int bound, int before) const {
    int place = last_moves_[bound];
    while (place >= before) place = causes_[place].earlier[bound % 2];
    return place;
  }
  int reason(int place) const { return causes_[place].reason; }
  std::span<const Entry<double>> side(int reason) const { return entries_[reason]; }
  /// Makes the caller's reasons kNoReason.
  void forget_other_reasons() {
    for (Cause& cause : causes_) cause.reason = std::max(cause.reason, kNoReason);
  }

  int columns() const { return static_cast<int>(lower.size()); }
  bool is_fixed(int column) const { return lower[column] == upper[column]; }
  bool is_binary(int column) const { return is_integer[column] && lower[column] == 0 && upper[column] == 1; }
  /// How many sides of rows a move of this column can break.
  int locks(int column, bool upward) const { return static_cast<int>(watchers_[2 * column + !upward].size()); }

  const std::vector<char> is_integer;
  std::vector<double> lower, upper, root_lower, root_upper;
  std::uint64_t work = 0;
  int failure = kNoReason;  ///< the reason that left no value
  std::size_t seen = 0;     ///< the caller's place in the trail, which moves back with it

 private:
  struct Side {
    double slack;      ///< an estimate
    double threshold;  ///< a slack below this may narrow a column
  };

  struct Cause {
    int reason;
    int earlier[2];  ///< the last moves of the column's bounds before this one
  };

  void add_side(std::span<const Entry<double>> entries, double sign, double limit);
  void estimate_sides();
  template <bool kWakes>
  void move_bound(int watchers, double from, double to);
  bool narrow(int side, int column, double entry, double end);
  bool propagate_side(int side);

  SparseMatrix<double> entries_;  ///< of each side, which add up to at most its limit
  std::vector<double> limits_;
  std::vector<Side> sides_;
  SparseMatrix<double> watchers_;  ///< for each lower and upper bound, the sides whose slack depends on it
  std::vector<Change> trail_;
  std::vector<Cause> causes_;
  std::vector<int> last_moves_, queue_;
  std::vector<char> is_queued_;
  bool is_crossed_ = false;
};

}  // namespace subdef::lp

// Rows and columns that others make needless. For columns see Gamrath, Koch, Martin, Miltenberger and Weninger,
// "Progress in presolving for mixed integer programming". Hashed supports rule out most pairs.
#include "lp/integer_presolve/reduction.hpp"
#include "lp/presolve/rules.hpp"

namespace subdef::lp {
namespace {

/// Each search for pairs may take this many steps for each line, beyond a fixed allowance.
constexpr std::uint64_t kPairStepsForEachLine = 60, kPairAllowance = 20'000;

std::uint64_t support_bit(int line) {
  return std::uint64_t{1} << (static_cast<std::uint64_t>(line) * 0x9e3779b97f4a7c15U >> 58);
}
std::uint64_t pair_budget(Reduction& r) {
  return r.meter().steps() + kPairAllowance + kPairStepsForEachLine * r.lines();
}

void merge_columns(IntegerReduction& p, int kept, int other, const Fraction& factor) {
  Reduction& r = p.r;
  if (p.is_integer[kept] != p.is_integer[other] || r.cost[other] != factor * r.cost[kept]) return;
  if (p.is_integer[kept]) {
    if (factor != 1 || !r.lower[other].is_finite()) return;
    p.way_back.merge(other, r.lower[other], kept, r.upper[kept]);
  }
  const Fraction from = factor * r.lower[other], to = factor * r.upper[other];
  r.set_bounds(kept, r.lower[kept] + std::min(from, to), r.upper[kept] + std::max(from, to));
  r.remove(other);
  p.note(Reduced::parallel_column);
}

/// Compares a row with a longer one that has all its columns.
class NestedRows {
 public:
  explicit NestedRows(IntegerReduction& reduction)
      : p_(reduction), r_(reduction.r), supports_(r_.lines()), cells_(r_.columns(), -1) {
    for (int row = r_.columns(); row < r_.lines(); ++row) {
      for (const int id : r_.cells(row)) supports_[row] |= support_bit(r_.cell(id).column);
    }
  }

  void run() {
    const std::uint64_t budget = pair_budget(r_);
    for (int row = r_.columns(); row < r_.lines() && r_.meter().steps() < budget; ++row) {
      const std::vector<int> own = r_.cells(row);
      if (own.size() < 2) continue;
      const auto height = [&](int id) { return r_.cells(r_.cell(id).column).size(); };
      const int rarest = *std::min_element(own.begin(), own.end(), [&](int a, int b) { return height(a) < height(b); });
      for (const int id : own) cells_[r_.cell(id).column] = id;
      r_.meter().count(height(rarest) / 4);
      for (const int id : std::vector(r_.cells(r_.cell(rarest).column))) {
        const int longer = r_.cell(id).row;
        if (longer == row || (supports_[row] & ~supports_[longer]) != 0 || r_.is_removed(row) ||
            r_.cells(longer).size() < own.size())
          continue;
        compare(row, longer, r_.cell(id).value / r_.cell(rarest).value);
      }
      for (const int id : own) cells_[r_.cell(id).column] = -1;
    }
  }

 private:
  void compare(int row, int longer, const Fraction& factor) {
    const auto is_shared = [&](int id) { return cells_[r_.cell(id).column] >= 0; };
    r_.meter().count(r_.cells(longer).size() / 4);
    if (std::count_if(r_.cells(longer).begin(), r_.cells(longer).end(), is_shared) != std::ssize(r_.cells(row))) return;
    // The longer row is `factor` times the other, plus something from `least` to `most`.
    Fraction least, most;
    bool is_contained = true;
    for (const int id : r_.cells(longer)) {
      const Reduction::Cell& cell = r_.cell(id);
      const Fraction rest = is_shared(id) ? cell.value - factor * r_.cell(cells_[cell.column]).value : cell.value;
      if (rest.is_zero()) continue;
      is_contained = is_contained && !is_shared(id);
      least += rest * (rest.sign() > 0 ? r_.lower : r_.upper)[cell.column];
      most += rest * (rest.sign() > 0 ? r_.upper : r_.lower)[cell.column];
    }
    r_.meter().count(r_.cells(longer).size());
    const Fraction from = std::min(factor * r_.lower[row], factor * r_.upper[row]),
                   to = std::max(factor * r_.lower[row], factor * r_.upper[row]);
    if (is_contained && from == to) {
      for (const int id : r_.cells(row)) r_.add_to_entry(longer, r_.cell(id).column, -factor * r_.cell(id).value);
      r_.shift(longer, from);
      p_.note(Reduced::contained_equation);
    } else if (from + least >= r_.lower[longer] && to + most <= r_.upper[longer]) {
      r_.remove(longer);
      p_.note(Reduced::dominated_row);
    } else if (r_.lower[longer] - most >= from && r_.upper[longer] - least <= to) {
      r_.remove(row);
      p_.note(Reduced::dominated_row);
    }
  }

  IntegerReduction& p_;
  Reduction& r_;
  std::vector<std::uint64_t> supports_;
  std::vector<int> cells_;  ///< of the row in hand, by column
};

/// One column dominates another if moving weight to it from the other costs nothing and breaks no row. The other can
/// then stay at its lower bound, if the first has no upper one, or if both are 0-1 and exclude each other.
class DominatedColumns {
 public:
  explicit DominatedColumns(IntegerReduction& reduction)
      : p_(reduction), r_(reduction.r), locks_(r_.columns()), is_packing_(r_.lines()), cells_(r_.lines(), -1) {
    for (int row = r_.columns(); row < r_.lines(); ++row) {
      bool is_packing = r_.upper[row].is_finite() && r_.upper[row].sign() > 0;
      for (const int id : r_.cells(row)) {
        const Reduction::Cell& cell = r_.cell(id);
        if (r_.upper[row].is_finite()) locks_[cell.column][cell.value.sign() > 0] |= support_bit(row);
        if (r_.lower[row].is_finite()) locks_[cell.column][cell.value.sign() < 0] |= support_bit(row);
        is_packing = is_packing && p_.is_binary(cell.column) && cell.value == r_.upper[row];
      }
      is_packing_[row] = is_packing;
    }
  }

  void run() {
    const std::uint64_t budget = pair_budget(r_);
    for (int column = 0; column < r_.columns() && r_.meter().steps() < budget; ++column) {
      const int row = row_of_candidates(column);
      if (row < 0) continue;
      for (const int id : r_.cells(column)) cells_[r_.cell(id).row] = id;
      r_.meter().count(r_.cells(row).size() / 8);
      for (const int id : r_.cells(row)) {
        const int other = r_.cell(id).column;
        if ((locks_[column][1] & ~locks_[other][1]) != 0 || (locks_[other][0] & ~locks_[column][0]) != 0) continue;
        if (other == column || !dominates(column, other)) continue;
        p_.tighten(other, r_.lower[other], r_.lower[other]);
        p_.note(Reduced::dominated_column);
      }
      for (const int id : r_.cells(column)) cells_[r_.cell(id).row] = -1;
    }
  }

 private:
  /// The shortest row that must hold every column that this one can replace; -1 if there is none.
  int row_of_candidates(int column) const {
    int best = -1;
    const bool is_open = !r_.upper[column].is_finite();
    for (const int id : r_.cells(column)) {
      const Reduction::Cell& cell = r_.cell(id);
      const bool suits = is_open ? (cell.value.sign() > 0 ? r_.upper : r_.lower)[cell.row].is_finite()
                                 : is_packing_[cell.row] && p_.is_binary(column);
      if (suits && (best < 0 || r_.cells(cell.row).size() < r_.cells(best).size())) best = cell.row;
    }
    return best;
  }

  bool dominates(int column, int other) {
    if (r_.cost[column] > r_.cost[other] || r_.is_fixed(other) || !r_.lower[other].is_finite()) return false;
    if (p_.is_integer[column] && !p_.is_integer[other]) return false;
    const auto is_harmless = [&](int row, int change) {
      return change == 0 || !(change > 0 ? r_.upper : r_.lower)[row].is_finite();
    };
    r_.meter().count(r_.cells(other).size());
    int locks_matched = 0;
    for (const int id : r_.cells(other)) {
      const Reduction::Cell& cell = r_.cell(id);
      const int own = cells_[cell.row];
      if (!is_harmless(cell.row, own < 0 ? -cell.value.sign() : compare(r_.cell(own).value, cell.value))) return false;
      locks_matched += own >= 0 && !is_harmless(cell.row, r_.cell(own).value.sign());
    }
    const auto is_lock = [&](int id) { return !is_harmless(r_.cell(id).row, r_.cell(id).value.sign()); };
    return locks_matched == std::count_if(r_.cells(column).begin(), r_.cells(column).end(), is_lock);
  }

  IntegerReduction& p_;
  Reduction& r_;
  std::vector<std::array<std::uint64_t, 2>> locks_;  ///< the rows that a column's fall, and its rise, can break
  std::vector<char> is_packing_;
  std::vector<int> cells_;  ///< of the column in hand, by row
};

}  // namespace

void reduce_parallel(IntegerReduction& p) {
  for_each_parallel_pair(p.r, [&](int kept, int other, const Fraction& factor) {
    if (!p.r.is_row(kept)) return merge_columns(p, kept, other, factor);
    const Fraction from = p.r.lower[other] / factor, to = p.r.upper[other] / factor;
    p.tighten(kept, std::min(from, to), std::max(from, to));
    p.r.remove(other);
    p.note(Reduced::parallel_row);
  });
}

void reduce_dominated_rows(IntegerReduction& reduction) { NestedRows(reduction).run(); }
void reduce_dominated_columns(IntegerReduction& reduction) { DominatedColumns(reduction).run(); }

}  // namespace subdef::lp

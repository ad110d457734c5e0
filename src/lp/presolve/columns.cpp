#include "lp/presolve/rules.hpp"

namespace subdef::lp {
namespace {

/// A substitution may add this many entries. More removes more rows, and makes the rest denser.
constexpr int kMostFill = 6;
/// Counting the fill of more pairs than this is not worth it.
constexpr std::size_t kMostPairs = 400;
/// A pivot that is a smaller share of both its row and its column would spoil the scaling.
constexpr double kLeastPivotShare = 0.01, kLeastShareInPair = 1e-3;

bool fix_if_unopposed(Reduction& r, int column) {
  bool may_fall = r.cost[column].sign() >= 0, may_rise = r.cost[column].sign() <= 0;
  for (const int id : r.cells(column)) {
    const Reduction::Cell& cell = r.cell(id);
    if (r.lower[cell.row].is_finite()) (cell.value.sign() > 0 ? may_fall : may_rise) = false;
    if (r.upper[cell.row].is_finite()) (cell.value.sign() > 0 ? may_rise : may_fall) = false;
    if (!may_fall && !may_rise) return false;
  }
  const Place place =
      nonbasic_place(Place::lower, may_fall && r.lower[column].is_finite(), may_rise && r.upper[column].is_finite());
  if (place == Place::zero && !(may_fall && may_rise)) return false;
  r.fix(column, place);
  return true;
}

/// The cell's share of the largest entry of a line; 0 if one is so long that products with it would be slow.
double share_in(const Reduction& r, int line, const Reduction::Cell& pivot) {
  constexpr std::size_t kMostWords = 4;
  double largest = 0;
  for (const int id : r.cells(line)) {
    if (r.cell(id).value.words() > kMostWords) return 0;
    largest = std::max(largest, std::fabs(r.cell(id).near));
  }
  return std::fabs(pivot.near) / largest;
}

/// Long chains of substitutions would make sides and costs as long as the chain.
bool has_short_data(const Reduction& r, const Reduction::Cell& pivot) {
  constexpr std::size_t kMostWords = 16;
  return r.lower[pivot.row].words() + r.cost[pivot.column].words() + r.lower[pivot.column].words() +
             r.upper[pivot.column].words() <=
         kMostWords;
}

int fill_of(Reduction& r, const Reduction::Cell& pivot) {
  int fill = 1 - static_cast<int>(r.cells(pivot.row).size() + r.cells(pivot.column).size());
  for (const int user : r.cells(pivot.column)) {
    if (r.cell(user).row == pivot.row) continue;
    for (const int part : r.cells(pivot.row)) fill += r.find(r.cell(user).row, r.cell(part).column) < 0;
    if (fill > kMostFill) break;
  }
  return fill;
}

/// In an equation of two columns, the other one can take over this one's bounds.
bool substitute_in_pair(Reduction& r, int id) {
  const Reduction::Cell& pivot = r.cell(id);
  const Reduction::Cell& other = r.cell(r.cells(pivot.row)[0] + r.cells(pivot.row)[1] - id);
  if (r.cells(pivot.column).size() > r.cells(other.column).size()) return false;
  if (!(share_in(r, pivot.row, pivot) >= kLeastShareInPair) || !has_short_data(r, pivot)) return false;
  const Fraction factor = -other.value / pivot.value, offset = r.lower[pivot.row] / pivot.value;
  Fraction least = factor * r.lower[other.column] + offset, most = factor * r.upper[other.column] + offset;
  if (factor.sign() < 0) std::swap(least, most);
  if (least > r.upper[pivot.column] || most < r.lower[pivot.column]) return false;
  r.record_substitution(id);
  r.transfer_bounds(pivot.column, other.column, factor, offset);
  r.substitute(id);
  return true;
}

bool is_implied_free(Activities& activities, int column) {
  return activities.is_implied(column, Place::lower) && activities.is_implied(column, Place::upper);
}

void reduce_singleton(Reduction& r, Activities& activities, int id) {
  const Reduction::Cell& cell = r.cell(id);
  if (!has_short_data(r, cell)) return;
  if (!is_implied_free(activities, cell.column)) {
    // Moving a cost onto the other columns would spoil the start of the dual simplex method.
    if (r.is_fixed(cell.row) && r.cost[cell.column].is_zero()) r.absorb(id);
    return;
  }
  if (!r.is_fixed(cell.row)) {
    // The column's cost fixes the row's dual value, and so the side at which it holds.
    const int dual = r.cost[cell.column].sign() * cell.value.sign();
    const Place side = dual > 0 || (dual == 0 && r.lower[cell.row].is_finite()) ? Place::lower : Place::upper;
    if (!r.bound(cell.row, side).is_finite()) return;
    r.pin(cell.row, side);
  }
  r.record_substitution(id);
  r.substitute(id);
}

void aggregate(Reduction& r, Activities& activities, int column) {
  int best = -1;
  for (const int id : r.cells(column)) {
    const Reduction::Cell& cell = r.cell(id);
    const std::size_t length = r.cells(cell.row).size();
    if (!r.is_fixed(cell.row)) continue;
    if (length == 2 && substitute_in_pair(r, id)) return;
    if (length * r.cells(column).size() > kMostPairs || !has_short_data(r, cell)) continue;
    if (best >= 0 && length >= r.cells(r.cell(best).row).size()) continue;
    const double in_row = share_in(r, cell.row, cell), in_column = share_in(r, column, cell);
    if (in_row > 0 && in_column > 0 && std::max(in_row, in_column) >= kLeastPivotShare) best = id;
  }
  if (best < 0 || !is_implied_free(activities, column) || fill_of(r, r.cell(best)) > kMostFill) return;
  r.record_substitution(best);
  r.substitute(best);
}

}  // namespace

bool suits_substitution(Reduction& r, const Reduction::Cell& pivot) {
  if (!has_short_data(r, pivot)) return false;
  const std::size_t length = r.cells(pivot.row).size(), height = r.cells(pivot.column).size();
  if (height == 1) return true;
  if (length == 2) return share_in(r, pivot.row, pivot) >= kLeastShareInPair;
  if (length * height > kMostPairs) return false;
  const double in_row = share_in(r, pivot.row, pivot), in_column = share_in(r, pivot.column, pivot);
  return in_row > 0 && in_column > 0 && std::max(in_row, in_column) >= kLeastPivotShare &&
         fill_of(r, pivot) <= kMostFill;
}

void reduce_column(Reduction& r, Activities& activities, int column) {
  r.meter().count(1 + r.cells(column).size());
  if (r.is_fixed(column)) return r.fix(column, Place::lower);
  if (fix_if_unopposed(r, column)) return;
  r.cells(column).size() == 1 ? reduce_singleton(r, activities, r.cells(column)[0]) : aggregate(r, activities, column);
}

}  // namespace subdef::lp

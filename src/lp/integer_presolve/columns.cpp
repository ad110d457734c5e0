#include "lp/integer_presolve/reduction.hpp"
#include "lp/presolve/rules.hpp"

namespace subdef::lp {
namespace {

bool fix_by_locks(IntegerReduction& p, int column) {
  Reduction& r = p.r;
  bool may_fall = r.cost[column].sign() >= 0, may_rise = r.cost[column].sign() <= 0;
  for (const int id : r.cells(column)) {
    const Reduction::Cell& cell = r.cell(id);
    if (r.lower[cell.row].is_finite()) (cell.value.sign() > 0 ? may_fall : may_rise) = false;
    if (r.upper[cell.row].is_finite()) (cell.value.sign() > 0 ? may_rise : may_fall) = false;
    if (!may_fall && !may_rise) return false;
  }
  if (may_fall && r.lower[column].is_finite()) {
    p.fix(column, Fraction(r.lower[column]));
  } else if (may_rise && r.upper[column].is_finite()) {
    p.fix(column, Fraction(r.upper[column]));
  } else if (may_fall && may_rise) {
    p.fix(column, 0);
  } else if (r.cost[column].is_zero() && !p.is_integer[column]) {
    // It can go as far as all its rows need.
    while (!r.cells(column).empty()) r.remove(r.cell(r.cells(column).back()).row);
    r.remove(column);
  } else {
    return false;
  }
  p.note(Reduced::dual_fixing);
  return true;
}

bool has_idle_bounds(IntegerReduction& p, int column) {
  return p.activities.is_implied(column, Place::lower) && p.activities.is_implied(column, Place::upper);
}

bool can_eliminate(IntegerReduction& p, const Reduction::Cell& cell, const Fraction& side) {
  return suits_substitution(p.r, cell) && (!p.is_integer[cell.column] || p.divides_row(cell, side));
}

bool reduce_lone_cell(IntegerReduction& p, int id) {
  Reduction& r = p.r;
  const Reduction::Cell& cell = r.cell(id);
  const int row = cell.row, dual = r.cost[cell.column].sign() * cell.value.sign();
  // The column's cost drives its row to one side, if its bounds cannot stop it.
  const Fraction side = dual > 0 || (dual == 0 && r.lower[row].is_finite()) ? r.lower[row] : r.upper[row];
  const bool is_slack = r.is_fixed(row) && dual == 0;
  if (!side.is_finite() || (!is_slack && !has_idle_bounds(p, cell.column)) || !can_eliminate(p, cell, side))
    return false;
  r.set_bounds(row, side, side);
  is_slack ? p.absorb(id) : p.substitute(id);
  p.note(Reduced::singleton);
  return true;
}

bool eliminate_by_equation(IntegerReduction& p, int column) {
  Reduction& r = p.r;
  std::optional<bool> is_free;
  for (const int id : r.cells(column)) {
    const Reduction::Cell& cell = r.cell(id);
    if (!r.is_fixed(cell.row) || r.cells(cell.row).size() < 2) continue;
    if (r.cells(cell.row).size() == 2) {
      // The other column takes over this one's bounds.
      const Reduction::Cell& other = r.cell(r.cells(cell.row)[0] + r.cells(cell.row)[1] - id);
      if (!can_eliminate(p, cell, r.lower[cell.row])) continue;
      const Fraction from = (r.lower[cell.row] - cell.value * r.lower[column]) / other.value;
      const Fraction to = (r.lower[cell.row] - cell.value * r.upper[column]) / other.value;
      p.tighten(other.column, std::min(from, to), std::max(from, to));
    } else {
      // A 0-1 column is worth more as a branch than its row costs.
      if (p.is_binary(column)) continue;
      if (!is_free) is_free = has_idle_bounds(p, column);
      if (!*is_free || !can_eliminate(p, cell, r.lower[cell.row])) continue;
    }
    p.substitute(id);
    p.note(Reduced::aggregation);
    return true;
  }
  return false;
}

/// An equation may make a real whole. Or all its rows and bounds may leave it a range with whole ends, one of which is
/// as good as any value between.
void find_implied_integer(IntegerReduction& p, int column) {
  Reduction& r = p.r;
  const auto is_whole = [](const Fraction& end) { return !end.is_finite() || end.is_integer(); };
  bool has_whole_ends = is_whole(r.lower[column]) && is_whole(r.upper[column]), is_forced = false;
  for (const int id : r.cells(column)) {
    const Reduction::Cell& cell = r.cell(id);
    const auto divides = [&](const Fraction& side) { return !side.is_finite() || p.divides_row(cell, side); };
    if (r.is_fixed(cell.row) && (is_forced = divides(r.lower[cell.row]))) break;
    has_whole_ends =
        has_whole_ends && !r.is_fixed(cell.row) && divides(r.lower[cell.row]) && divides(r.upper[cell.row]);
  }
  if (!is_forced && !has_whole_ends) return;
  p.is_integer[column] = true;
  p.tighten(column, r.lower[column], r.upper[column]);
  r.set_bounds(column, r.lower[column], r.upper[column]);
  for (const int id : r.cells(column)) r.set_bounds(r.cell(id).row, r.lower[r.cell(id).row], r.upper[r.cell(id).row]);
  p.note(Reduced::implied_integer);
}

}  // namespace

void reduce_integer_column(IntegerReduction& p, int column) {
  Reduction& r = p.r;
  r.meter().count(1 + r.cells(column).size());
  if (r.is_fixed(column)) {
    p.note(Reduced::fixed_column);
    return p.fix(column, Fraction(r.lower[column]));
  }
  if (fix_by_locks(p, column)) return;
  if (r.cells(column).size() == 1 && reduce_lone_cell(p, r.cells(column)[0])) return;
  if (eliminate_by_equation(p, column)) return;
  if (!p.is_integer[column] && p.tightens_reals) find_implied_integer(p, column);
}

}  // namespace subdef::lp

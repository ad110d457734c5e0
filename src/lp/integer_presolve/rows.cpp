#include "lp/integer_presolve/reduction.hpp"

namespace subdef::lp {
namespace {

/// A bound beyond this is of no use, and a wide column could creep toward it for ever. For the same reason such a
/// column is narrowed only by this share of its width or more.
constexpr double kLargestImpliedBound = 1e12, kWideColumn = 1000, kLeastNarrowing = 0.1;

/// The least value of `sign` times a row's sum.
struct LeastSum {
  Fraction finite;    ///< of the terms that have one
  int open = 0;       ///< the terms that have none
  double widest = 0;  ///< the most by which one term can vary

  Fraction value() const { return open > 0 ? -Fraction::infinity() : finite; }
};

const Fraction& cheap_end(const Reduction& r, const Reduction::Cell& cell, int sign) {
  return cell.value.sign() == sign ? r.lower[cell.column] : r.upper[cell.column];
}

double width_of(const Reduction& r, int column) { return r.upper[column].to_double() - r.lower[column].to_double(); }

LeastSum least_sum(Reduction& r, int row, int sign) {
  LeastSum least;
  for (const int id : r.cells(row)) {
    const Reduction::Cell& cell = r.cell(id);
    const Fraction& end = cheap_end(r, cell, sign);
    if (!end.is_finite()) ++least.open;
    if (end.is_finite() && !end.is_zero()) least.finite += cell.value * end;
    if (sign > 0) least.widest = std::max(least.widest, std::fabs(cell.near) * width_of(r, cell.column));
  }
  if (sign < 0) least.finite = -least.finite;
  r.meter().count(r.cells(row).size());
  return least;
}

/// The sum of a row over integers is a multiple of its entries' common divisor.
void round_sides(IntegerReduction& p, int row) {
  Fraction divisor;
  for (const int id : p.r.cells(row)) {
    if (!p.is_integer[p.r.cell(id).column] || divisor.words() > 8) return;
    if (divisor != 1 || !p.r.cell(id).value.is_integer()) divisor = gcd(divisor, p.r.cell(id).value);
  }
  if (p.tighten(row, (p.r.lower[row] / divisor).ceil() * divisor, (p.r.upper[row] / divisor).floor() * divisor))
    p.note(Reduced::rounded_side);
}

/// For `sign * row <= side`.
bool tighten_columns(IntegerReduction& p, int row, int sign, const Fraction& side, const LeastSum& least,
                     double widest) {
  Reduction& r = p.r;
  if (!side.is_finite() || least.open > 1) return false;
  const Fraction slack = side - least.finite;
  const double room = slack.to_double() * (1 - 1e-9);
  bool has_changed = false;
  for (std::size_t i = 0; i < r.cells(row).size() && widest >= room; ++i) {
    const Reduction::Cell& cell = r.cell(r.cells(row)[i]);
    const int column = cell.column, way = cell.value.sign() * sign;
    const Fraction& start = cheap_end(r, cell, sign);
    const double width = width_of(r, column);
    const bool is_forced = least.open == 0 && slack.is_zero(), is_narrow = p.is_integer[column] && width < kWideColumn;
    if (least.open == 1 ? start.is_finite()
                        : std::fabs(cell.near) * width * (is_narrow ? 1 : 1 - kLeastNarrowing) < room)
      continue;
    if (!p.is_integer[column] && !p.tightens_reals && !is_forced) continue;
    Fraction end = slack / abs(cell.value) + (start.is_finite() ? start * way : 0);
    if (!p.is_integer[column] && !is_forced) end = tidy_above(end);
    const double old_end = way > 0 ? r.upper[column].to_double() : -r.lower[column].to_double(),
                 near_end = end.to_double();
    const double least_step = least.open == 1 ? kLeastNarrowing * (1 + std::fabs(near_end)) : 1e-4;
    if (!is_forced && !is_narrow && (std::fabs(near_end) > kLargestImpliedBound || old_end - near_end < least_step))
      continue;
    if (p.tighten(column, way > 0 ? -Fraction::infinity() : -end, way > 0 ? end : Fraction::infinity()))
      p.note(Reduced::bound), has_changed = true;
  }
  return has_changed;
}

/// For a row whose only side is `sign * row <= side`, and can be passed by `excess`: no integer needs a larger entry.
void tighten_coefficients(IntegerReduction& p, int row, int sign, const Fraction& excess) {
  Reduction& r = p.r;
  if (excess.words() > 0) return;
  const double size = excess.to_double();
  for (const int id : r.cells(row)) {
    const Reduction::Cell& cell = r.cell(id);
    if (!p.is_integer[cell.column] || std::fabs(cell.near) < size * (1 + 1e-6) || abs(cell.value) <= excess) continue;
    const Fraction change = excess * cell.value.sign() - cell.value;
    r.shift(row, -change * cheap_end(r, cell, -sign));
    r.add_to_entry(row, cell.column, change);
    p.note(Reduced::coefficient);
  }
}

}  // namespace

void reduce_integer_row(IntegerReduction& p, int row) {
  Reduction& r = p.r;
  if (r.cells(row).size() == 1) {
    const Reduction::Cell& cell = r.cell(r.cells(row)[0]);
    const Fraction from = r.lower[row] / cell.value, to = r.upper[row] / cell.value;
    p.tighten(cell.column, std::min(from, to), std::max(from, to));
    p.note(Reduced::singleton);
    return r.remove(row);
  }
  if (!r.cells(row).empty()) round_sides(p, row);
  const LeastSum below = least_sum(r, row, 1), above = least_sum(r, row, -1);
  const Fraction least = below.value(), most = -above.value();
  if (least > r.upper[row] || most < r.lower[row]) throw Contradiction{};
  const bool needs_lower = least<r.lower[row], needs_upper = most> r.upper[row];
  if (!needs_lower && !needs_upper) {
    p.note(Reduced::redundant_side);
    return r.remove(row);
  }
  if ((!needs_lower && r.lower[row].is_finite()) || (!needs_upper && r.upper[row].is_finite())) {
    r.set_bounds(row, needs_lower ? r.lower[row] : -Fraction::infinity(),
                 needs_upper ? r.upper[row] : Fraction::infinity());
    p.note(Reduced::redundant_side);
  }
  // A change of a bound makes the sums out of date, and brings the row back.
  if (tighten_columns(p, row, 1, r.upper[row], below, below.widest) ||
      tighten_columns(p, row, -1, -r.lower[row], above, below.widest))
    return;
  if (!needs_lower && most.is_finite()) tighten_coefficients(p, row, 1, most - r.upper[row]);
  if (!needs_upper && least.is_finite()) tighten_coefficients(p, row, -1, r.lower[row] - least);
}

}  // namespace subdef::lp

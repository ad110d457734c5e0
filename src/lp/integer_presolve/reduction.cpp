#include "lp/integer_presolve/reduction.hpp"

namespace subdef::lp {

Fraction tidy_above(const Fraction& value) {
  constexpr int kLargestTidyDenominator = 100'000;
  constexpr long kTidyBits = 16;
  if (!value.is_finite() || value.is_integer() || gcd(value, 1) * kLargestTidyDenominator >= 1) return value;
  return -(-value).floor(std::clamp(value.exponent() - kTidyBits, -40L, 0L));
}

IntegerReduction::IntegerReduction(const IntegerProgram& problem, const model::Stop* stop)
    : r(problem.program, stop), is_integer(problem.is_integer), offset(problem.offset) {
  for (int line = 0; line < r.lines(); ++line) {
    if (!r.is_row(line) && is_integer[line])
      r.lower[line] = r.lower[line].ceil(), r.upper[line] = r.upper[line].floor();
    if (r.lower[line] > r.upper[line]) throw Contradiction{};
  }
}

bool IntegerReduction::divides_row(const Reduction::Cell& cell, const Fraction& side) {
  const Fraction inverse = cell.value.inverse();
  return (side * inverse).is_integer() && std::all_of(r.cells(cell.row).begin(), r.cells(cell.row).end(), [&](int id) {
           const Reduction::Cell& other = r.cell(id);
           r.meter().count();
           return other.column == cell.column || (is_integer[other.column] && (other.value * inverse).is_integer());
         });
}

bool IntegerReduction::tighten(int line, Fraction least, Fraction most) {
  if (!r.is_row(line) && is_integer[line]) least = least.ceil(), most = most.floor();
  if (least <= r.lower[line] && most >= r.upper[line]) return false;
  r.set_bounds(line, std::max(least, r.lower[line]), std::min(most, r.upper[line]));
  if (r.lower[line] > r.upper[line]) throw Contradiction{};
  return true;
}

void IntegerReduction::fix(int column, const Fraction& value) {
  offset += r.cost[column] * value;
  if (is_integer[column]) way_back.define(column, value);
  r.upper[column] = r.lower[column] = value;
  r.fix(column, Place::lower);
}

void IntegerReduction::record_equation(const Reduction::Cell& pivot) {
  const Fraction constant = r.lower[pivot.row] / pivot.value;
  offset += r.cost[pivot.column] * constant;
  if (!is_integer[pivot.column]) return;
  std::vector<Entry<Fraction>> terms;
  for (const int id : r.cells(pivot.row)) {
    if (r.cell(id).column != pivot.column) terms.push_back({r.cell(id).column, -r.cell(id).value / pivot.value});
  }
  way_back.define(pivot.column, constant, terms);
}

void IntegerReduction::substitute(int id) {
  record_equation(r.cell(id));
  r.substitute(id);
}

void IntegerReduction::absorb(int id) {
  record_equation(r.cell(id));
  r.absorb(id);
}

void IntegerReduction::replace(int column, const Fraction& constant, const Fraction& factor, int other) {
  const Fraction from = (r.lower[column] - constant) / factor, to = (r.upper[column] - constant) / factor;
  tighten(other, std::min(from, to), std::max(from, to));
  for (const int id : r.cells(column)) {
    const Reduction::Cell cell = r.cell(id);
    r.shift(cell.row, cell.value * constant);
    r.add_to_entry(cell.row, other, cell.value * factor);
  }
  offset += r.cost[column] * constant;
  r.cost[other] += r.cost[column] * factor;
  r.touch(other);
  way_back.define(column, constant, std::array{Entry<Fraction>{other, factor}});
  r.remove(column);
}

IntegerProgram IntegerReduction::program(bool keeps_places) const {
  IntegerProgram left{{}, {}, offset};
  std::vector<int> numbers(r.columns());
  for (int column = 0; column < r.columns(); ++column) {
    if (r.is_removed(column) && !keeps_places) continue;
    numbers[column] = r.is_removed(column) ? left.program.add_column(0, 0)
                                           : left.program.add_column(r.lower[column], r.upper[column], r.cost[column]);
    left.is_integer.push_back(is_integer[column]);
  }
  for (int row = r.columns(); row < r.lines(); ++row) {
    if (r.is_removed(row)) continue;
    for (const int id : r.cells(row)) left.program.matrix.push(numbers[r.cell(id).column], r.cell(id).value);
    left.program.matrix.end_line();
    left.program.add_column(r.lower[row], r.upper[row]);
  }
  return left;
}

}  // namespace subdef::lp

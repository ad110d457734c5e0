#include "relaxation/formulation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <unordered_map>

#include "model/hash.hpp"
#include "relaxation/variable_bounds.hpp"

namespace subdef::relaxation {
namespace {

using kernel::Lit;
using kernel::View;

/// A big-M beyond this multiple of its row's largest coefficient tells next to nothing, and spoils the arithmetic.
constexpr double kLargestBigM = 1e7;

void negate(Row& row) {
  for (auto& entry : row.entries) entry.value = -entry.value;
  row = {std::move(row.entries), -row.upper, -row.lower};
}

bool have_same_entries(const Row& a, const Row& b) {
  return std::equal(a.entries.begin(), a.entries.end(), b.entries.begin(), b.entries.end(),
                    [](auto x, auto y) { return x.index == y.index && x.value == y.value; });
}

}  // namespace

Formulation::Formulation(const kernel::Solver& solver)
    : solver_(solver),
      literal_columns_(solver.boolean_count(), -1),
      integer_columns_(solver.integer_count(), -1),
      real_columns_(solver.integer_count(), -1),
      is_used_(solver.integer_count()) {}

int Formulation::add_column(Column column) {
  column.first_range = column.root_range(solver_);
  columns.push_back(column);
  ranges.push_back(column.first_range);
  return static_cast<int>(columns.size()) - 1;
}

Form Formulation::add_own(Interval range) { return Form::of_column(add_column({Column::own, false, {}, {}, range})); }

Form Formulation::of_variable(Operand number) {
  const View x{number.view.side & ~1U, 0};
  int& column = (number.is_real ? real_columns_ : integer_columns_)[x.variable()];
  if (column < 0) column = add_column({number.is_real ? Column::real : Column::integer, !number.is_real, x, {}, {}});
  is_used_[x.variable()] = true;
  return {{{column, Interval(x.side == number.view.side ? 1.0 : -1.0)}}, Interval::of_integer(number.view.offset)};
}

Form Formulation::of(View integer) {
  if (solver_.is_fixed(integer)) return Form::of_constant(Interval::of_integer(solver_.lower(integer)));
  return of_variable({integer, false});
}

Form Formulation::of(Operand number) {
  if (!number.is_real) return of(number.view);
  const Interval range = number.range(solver_);
  return solver_.is_fixed(number.view) && range.is_bounded() ? Form::of_constant(range) : of_variable(number);
}

Form Formulation::of(Lit literal) {
  if (solver_.is_fixed(literal)) return Form::of_constant(Interval(solver_.is_true(literal) ? 1.0 : 0.0));
  const kernel::Meaning& meaning = solver_.meaning(literal.variable());
  const View x{meaning.side, 0};
  bool is_negated = literal.is_negated();
  Form form;
  if (meaning.kind != kernel::Meaning::plain && kernel::Wide{solver_.upper(x)} - solver_.lower(x) == 1) {
    form = of(x).add(-Interval::of_integer(solver_.lower(x)));
    is_negated = is_negated != (meaning.value == solver_.lower(x));
  } else {
    int& column = literal_columns_[literal.variable()];
    if (column < 0) column = add_column({Column::literal, true, {}, Lit::of(literal.variable()), {}});
    is_used_[x.variable()] = true;
    form = Form::of_column(column);
  }
  if (!is_negated) return form;
  form.terms[0].value = -form.terms[0].value;
  form.constant = 1 - form.constant;
  return form;
}

void Formulation::waive_bounds(const Form& result) {
  is_waived_.resize(columns.size());
  for (const auto& term : result.terms) is_waived_[term.index] = true;
}

void Formulation::add_row(Form form) {
  std::optional<Row> row = row_of(std::move(form), ranges);
  if (row && !row->entries.empty()) rows.push_back(std::move(*row));
}

void Formulation::require(Form form, Lit condition) {
  if (solver_.is_false(condition)) return;
  if (solver_.is_true(condition)) return add_row(std::move(form));
  form.merge();
  const double most = range(form).upper();
  if (most <= 0) return;
  has_conditions = true;
  double largest = form.terms.empty() ? 1 : 0;
  for (const auto& term : form.terms) largest = std::max(largest, term.value.mag());
  const Form unless = of(~condition);
  if (most < kLargestBigM * largest) return add_row(std::move(form.add(unless, -most)));
  std::optional<Row> row = row_of(std::move(form), ranges);
  if (row && !row->entries.empty()) switched_rows.push_back({std::move(*row), condition});
}

void Formulation::equate(const Form& form, Lit condition) {
  const std::size_t before = rows.size();
  require(form, condition);
  require(form.negated(), condition);
  if (!solver_.is_true(condition) || rows.size() != before + 2) return;
  // Where a coefficient is no double, the two rows differ in its last bit. One row with a thin range serves better.
  Form rest = form;
  for (const auto& [column, value] : rows[before].entries) rest.terms.push_back({column, Interval(-value)});
  rest.merge();
  const Interval sides = -range(rest);
  if (!sides.is_bounded()) return;
  rows.pop_back();
  rows.back().lower = sides.lower();
  rows.back().upper = sides.upper();
}

void Formulation::join_parallel_rows() {
  std::unordered_map<std::int64_t, std::size_t> places;
  places.reserve(rows.size());
  std::vector<Row> joined;
  for (Row& row : rows) {
    if (row.entries[0].value < 0) negate(row);
    model::Hash hash;
    for (const auto& [column, value] : row.entries) {
      hash.add(column);
      hash.add(std::bit_cast<std::uint64_t>(value));
    }
    const auto [place, is_new] = places.try_emplace(hash.value(), joined.size());
    if (!is_new && have_same_entries(joined[place->second], row)) {
      Row& first = joined[place->second];
      const double lower = std::max(first.lower, row.lower), upper = std::min(first.upper, row.upper);
      if (lower <= upper) {
        first.lower = lower;
        first.upper = upper;
        continue;
      }
    }
    joined.push_back(std::move(row));
  }
  rows = std::move(joined);
}

/// Where one value of a 0-1 column satisfies an inequality with room to spare, its coefficient shrinks by that room.
/// A row that always holds loses its entries.
void Formulation::tighten_coefficients(Row& row) const {
  if (std::isfinite(row.lower) && std::isfinite(row.upper)) return;
  if (std::isfinite(row.lower)) negate(row);
  Interval sum(-row.upper);
  for (const auto& [column, value] : row.entries) sum += value * ranges[column];
  const double excess = sum.upper();
  if (excess <= 0) row.entries.clear();
  for (auto& [column, value] : row.entries) {
    if (std::fabs(value) <= excess || !columns[column].is_whole || !(ranges[column] == Interval(0, 1))) continue;
    if (value > 0) row.upper = interval::sub_up(row.upper, interval::sub_down(value, excess));
    value = std::copysign(excess, value);
  }
}

/// With the costs on the terms of its sums, the dual simplex method starts near the optimum. A column that nothing
/// else mentions goes with its equation, which loses only the column's bounds.
void Formulation::spell_out_objective(View kernel_objective) {
  std::vector<int> uses(columns.size()), equation(columns.size(), -1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const auto& entry : rows[i].entries) {
      ++uses[entry.index];
      const bool defines = rows[i].is_equation();
      int& best = equation[entry.index];
      if (defines && (best < 0 || rows[i].entries.size() > rows[best].entries.size())) best = static_cast<int>(i);
    }
  }
  for (const SwitchedRow& each : switched_rows) {
    for (const auto& entry : each.row.entries) ++uses[entry.index];
  }
  objective->merge();
  const int top = std::max(integer_columns_[kernel_objective.variable()], real_columns_[kernel_objective.variable()]);
  // The bound that the program proves would come back as this column's, and hide the multipliers that prove it.
  if (top >= 0) columns[top].kind = Column::own;

  std::vector<bool> is_taken(rows.size());
  std::vector<std::size_t> needless;
  auto open = std::exchange(objective->terms, {});
  while (!open.empty()) {
    const auto [column, cost] = open.back();
    open.pop_back();
    const int place = equation[column];
    if (place < 0 || is_taken[place] ||
        (column != top && (uses[column] > 1 || columns[column].kind == Column::literal))) {
      objective->terms.push_back({column, cost});
      continue;
    }
    is_taken[place] = true;
    const Row& row = rows[place];
    const auto own = std::find_if(row.entries.begin(), row.entries.end(),
                                  [column = column](auto entry) { return entry.index == column; });
    const Interval factor = cost / own->value;
    objective->constant += factor * Interval(row.lower, row.upper);
    Interval rest(row.lower, row.upper);
    for (const auto& [other, value] : row.entries) {
      if (other == column) continue;
      open.push_back({other, factor * -value});
      rest -= value * ranges[other];
    }
    if (uses[column] > 1 || (column != top && !ranges[column].contains(rest / own->value) && !is_waived_[column]))
      continue;
    needless.push_back(place);
    columns[column].kind = Column::own;
    columns[column].is_whole = false;
    for (const auto& entry : row.entries) --uses[entry.index];
  }
  for (const std::size_t place : needless) rows[place].entries.clear();
  objective->merge();
}

void Formulation::finish(View kernel_objective) {
  is_waived_.resize(columns.size());
  join_parallel_rows();
  for (Row& row : rows) tighten_coefficients(row);
  strengthen_by_variable_bounds(rows, columns, ranges);
  if (objective) spell_out_objective(kernel_objective);
  std::erase_if(rows, [](const Row& row) { return row.entries.empty(); });
}

void Formulation::adopt_cuts(std::span<const Column> earlier, std::span<const Row> earlier_cuts) {
  for (const Row& cut : earlier_cuts) {
    const auto is_own = [&](auto entry) { return earlier[entry.index].kind == Column::own; };
    if (std::any_of(cut.entries.begin(), cut.entries.end(), is_own)) continue;
    Form excess = Form::of_constant(Interval(-cut.upper));
    for (const auto& [index, value] : cut.entries) {
      const Column& column = earlier[index];
      excess.add(column.kind == Column::literal ? of(column.lit) : of(column.operand()), value);
    }
    std::optional<Row> row = row_of(std::move(excess), ranges);
    if (row && !row->entries.empty()) cuts.push_back(std::move(*row));
  }
}

}  // namespace subdef::relaxation

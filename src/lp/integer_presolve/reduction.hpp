#pragma once

#include <array>

#include "lp/integer_presolve.hpp"
#include "lp/presolve/activities.hpp"

namespace subdef::lp {

/// The kinds of reduction, as they are counted.
enum class Reduced {
  redundant_side,
  rounded_side,
  bound,
  coefficient,
  fixed_column,
  dual_fixing,
  singleton,
  aggregation,
  implied_integer,
  parallel_row,
  parallel_column,
  dominated_row,
  dominated_column,
  contained_equation,
  probed_bound,
  probed_equivalence,
  probed_coefficient,
  clique_extension,
  count
};

/// Thrown by a reduction that shows that there is no solution.
struct Contradiction {};

/// A Reduction whose integers stay whole and have a way back.
struct IntegerReduction {
  IntegerReduction(const IntegerProgram& problem, const model::Stop* stop);

  void note(Reduced kind) { ++counts[static_cast<int>(kind)], ++changes; }
  bool is_binary(int column) const { return is_integer[column] && r.lower[column].is_zero() && r.upper[column] == 1; }
  /// Whether every solution gives the cell's column a whole value for whole values of the others in its row, when that
  /// row's sum is `side`.
  bool divides_row(const Reduction::Cell& cell, const Fraction& side);

  /// Takes the tighter of each bound, rounded for an integer. Returns whether one changed.
  bool tighten(int line, Fraction least, Fraction most);
  void fix(int column, const Fraction& value);
  /// Eliminates the cell's column by its equation; see Reduction. An integer must divide the row.
  void substitute(int id);
  void absorb(int id);
  /// Eliminates an integer that is `constant + factor * other` in every solution. All of these are whole.
  void replace(int column, const Fraction& constant, const Fraction& factor, int other);

  /// What is left. Removed columns are left out, or else kept in their places without entries and fixed at 0.
  IntegerProgram program(bool keeps_places) const;

  Reduction r;
  Activities activities{r};
  std::vector<char> is_integer;
  Fraction offset;
  IntegerWayBack way_back;
  /// Implied bounds on reals make their rows look needed, so they come late.
  bool tightens_reals = false;
  std::array<int, static_cast<int>(Reduced::count)> counts{};
  int changes = 0;

 private:
  void record_equation(const Reduction::Cell& pivot);
};

/// Redundant sides, rounded sides, bounds and coefficients.
void reduce_integer_row(IntegerReduction& reduction, int row);
/// Fixed and unopposed columns, singletons, aggregation and implied integers.
void reduce_integer_column(IntegerReduction& reduction, int column);

/// A rule that looks at the whole program.
struct Presolver {
  void (*reduce)(IntegerReduction&);
  bool is_slow;
};

void reduce_parallel(IntegerReduction& reduction);
void reduce_dominated_rows(IntegerReduction& reduction);
void reduce_dominated_columns(IntegerReduction& reduction);
void reduce_by_probing(IntegerReduction& reduction);

/// A number that is no less than the value, and short.
Fraction tidy_above(const Fraction& value);

}  // namespace subdef::lp

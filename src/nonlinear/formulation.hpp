#pragma once
// An extended formulation: linear rows over the model's variables and a column for each nonlinear term, as in Smith and
// Pantelides, "A symbolic reformulation/spatial branch-and-bound algorithm for the global optimisation of nonconvex
// MINLPs". It is a relaxation: each solution of the model extends to values that keep every range, row and term, with
// an objective that is not worse. Whether a point solves the model is never asked of it.

#include <vector>

#include "lp/sparse.hpp"
#include "nonlinear/terms/term.hpp"

namespace subdef::nonlinear {

/// A range for each column.
using Box = std::vector<Interval>;
using Entries = std::vector<lp::Entry<Interval>>;

/// Each coefficient stands for one real that it encloses.
struct Row {
  Entries entries;
  Interval sides;
  int defined = -1;  ///< the column that this equation defines from older ones, if it is a definition
};

struct Formulation {
  int columns() const { return static_cast<int>(box.size()); }

  /// The model's variables are the first columns. A term's or a definition's column comes after its operands.
  int variables = 0;
  Box box;
  std::vector<char> is_integer;
  std::vector<Row> rows;
  std::vector<Term> terms;

  /// The objective to minimise is at least `(the costs' sum) * cost_unit + cost_offset`. The unit is positive.
  Entries costs;
  Interval cost_unit{1}, cost_offset;
  bool has_whole_costs = false;  ///< their sum is an integer
  /// Variables that only carried the objective and were taken out. Each row tells the best value of the one that it
  /// defines, and may use those of later rows. Only a plain formulation has them.
  std::vector<Row> eliminated;
};

/// Sorts by column, and adds up the entries of each.
void merge_repeats(Entries& entries);

inline Ranges ranges_of(const Term& term, const Box& box) { return {box[term.w], box[term.x], box[term.y]}; }

/// Encloses the values of all columns, given those of the variables. Where a term is undefined, its range stands.
Box extend(const Formulation& formulation, std::span<const Interval> variables);

/// The variables' part of a point, with the eliminated ones computed.
std::vector<double> variables_of(const Formulation& formulation, std::span<const double> point);

}  // namespace subdef::nonlinear

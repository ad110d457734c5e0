// Collects the columns and rows of a relaxation. Every row holds for all solutions that the solver's root still allows.
// A row under a condition gets the least big-M that the root's bounds permit. It needs upward rounding.
#pragma once

#include "kernel/solver.hpp"
#include "relaxation/column.hpp"
#include "relaxation/form.hpp"

namespace subdef::relaxation {

class Formulation {
 public:
  /// For lack of a big-M, it is in the program only while its condition is true.
  struct SwitchedRow {
    Row row;
    kernel::Lit condition;
  };

  /// The solver is at its root, and stays there while this is being built.
  explicit Formulation(const kernel::Solver& solver);

  // What is fixed gives a constant, and everything else gets a column when it is first asked for.
  Form of(kernel::Lit literal);
  Form of(kernel::View integer);
  Form of(Operand number);
  Form add_own(Interval range);

  /// Whether the variable has a column, or one of its literals has.
  bool uses(kernel::View x) const { return is_used_[x.variable()]; }
  bool has_column(kernel::View x) const { return integer_columns_[x.variable()] >= 0; }
  Interval range(const Form& form) const { return form.range(ranges); }

  /// If the condition is true, `form <= 0`.
  void require(Form form, kernel::Lit condition = kernel::kTrue);
  void equate(const Form& form, kernel::Lit condition = kernel::kTrue);

  /// Says that the bounds of a function's result follow from the rows of its arguments, so they may be dropped.
  void waive_bounds(const Form& result);

  /// Joins rows that differ only in their sides, tightens coefficients, and spells out the objective by its equations.
  void finish(kernel::View kernel_objective);
  /// After `finish`: takes over rows that were stated over the columns of an earlier formulation.
  void adopt_cuts(std::span<const Column> earlier, std::span<const Row> earlier_cuts);

  const kernel::Solver& solver() const { return solver_; }

  std::vector<Column> columns;
  std::vector<Interval> ranges;  ///< of the columns
  std::vector<Row> rows;
  std::vector<SwitchedRow> switched_rows;
  std::vector<Row> cuts;
  std::optional<Form> objective;  ///< the kernel's objective is at least this
  bool has_conditions = false;    ///< so that tighter bounds would give stronger rows

 private:
  int add_column(Column column);
  Form of_variable(Operand number);
  void add_row(Form form);
  void join_parallel_rows();
  void tighten_coefficients(Row& row) const;
  void spell_out_objective(kernel::View kernel_objective);

  const kernel::Solver& solver_;
  std::vector<int> literal_columns_, integer_columns_, real_columns_;  ///< by the kernel's variable; -1 for none
  std::vector<bool> is_used_;
  std::vector<bool> is_waived_;  ///< by column
};

}  // namespace subdef::relaxation

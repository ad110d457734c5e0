#pragma once
// The second stage of an existence proof. The interval Newton method encloses a root of as many active rows as are
// independent, in as many of the free variables; all other variables keep exact values. Every other row and every
// domain must then hold over the whole box, or else follow from the chosen rows in exact arithmetic. That is how
// dependent equations and degenerate vertices are proved.
// Kearfott, "On proving existence of feasible points in equality constrained optimization problems".

#include "nlp/proof/exact_algebra.hpp"
#include "nlp/proof/trial.hpp"
#include "numeric/contractors/newton.hpp"

namespace subdef::nlp {

class Enclosure {
 public:
  Enclosure(Constraints& constraints, const model::Stop& stop);

  /// Returns whether `box` now holds a solution of the constraints. Rows count as dependent if they cancel down to
  /// that part of their terms. After a failure it may revise the trial and try again. Needs upward rounding.
  bool run(Trial& trial, double cancelled, int revisions);
  const numeric::Box& box() const { return box_; }

  std::uint64_t work() const { return work_ + newton_.work() + algebra_.work(); }

 private:
  std::optional<model::ExprId> exact_end(const Trial& trial, numeric::Slot input) const;
  bool enclose_root(const Trial& trial, bool is_degenerate);
  void find_doubts();
  std::vector<model::ExprId> useful_equations();
  ExactAlgebra::Values exact_values(const Trial& trial) const;
  bool is_in_domain(numeric::Slot input, const lp::Fraction& value) const;
  void settle_doubts(const Trial& trial);
  bool release_one(std::size_t row, Trial& trial) const;
  bool revise(Trial& trial) const;

  Constraints& constraints_;
  const numeric::Tape& tape_;
  numeric::Newton newton_;
  ExactAlgebra algebra_;
  numeric::Box box_;
  std::vector<bool> solved_;   ///< by row
  std::vector<bool> unknown_;  ///< by input: it is enclosed, and has no exact value yet
  std::vector<std::size_t> doubtful_rows_;
  std::vector<model::VarId> doubtful_inputs_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::nlp

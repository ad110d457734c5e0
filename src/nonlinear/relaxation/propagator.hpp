#pragma once
// Interval propagation through the rows and terms of a formulation (feasibility-based bound tightening). In a row,
// a column and its square count as one univariate quadratic, after Domes and Neumaier, "Constraint propagation on
// quadratic constraints".

#include "nonlinear/formulation.hpp"

namespace subdef::nonlinear {

/// Whether the narrower range is worth propagating further.
bool is_notably_narrower(Interval narrower, Interval wider);

class Propagator {
 public:
  /// Starts from the formulation's box. Only points whose costs add up to at most `ceiling` are kept.
  explicit Propagator(const Formulation& formulation, double ceiling = kInfinity);

  const Box& box() const { return box_; }
  void reset(const Box& box) { box_ = box; }
  /// These return false if no point is left.
  bool propagate_all();
  bool assume(int column, Interval range);

  /// The columns that were narrowed since `assume`, with their earlier ranges.
  const Entries& trail() const { return trail_; }
  /// Takes the last `assume` back.
  void undo();
  /// In entries visited.
  std::uint64_t work() const { return work_; }

 private:
  const Row& row(int index) const;
  void enqueue(int constraint);
  bool narrow(int column, Interval range);
  bool run(std::uint64_t most_work);
  bool revise_row(const Row& row);
  bool revise_term(const Term& term);

  const Formulation& formulation_;
  Row objective_;
  Box box_;
  /// Constraints are numbered: the rows, the objective, the terms.
  std::vector<std::vector<int>> watchers_;
  std::vector<int> queue_;
  std::vector<char> is_queued_;
  std::vector<int> base_of_square_, position_;  ///< by column; -1 for none
  Entries trail_;
  std::uint64_t work_ = 0, size_ = 0;
};

}  // namespace subdef::nonlinear

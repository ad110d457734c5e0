#pragma once

#include <vector>

#include "kernel/solver.hpp"
#include "numeric/contractors/hc4.hpp"
#include "relaxation/cells.hpp"

namespace subdef::mixed {

using relaxation::Operand;

/// Bounds of reals can move for ever in small steps. So a propagator tells only of a move that matters, and once it has
/// run often at one node, only of a large one.
class CreepGuard {
 public:
  explicit CreepGuard(const kernel::Solver& solver) : solver_(solver) {}

  void count_run();
  /// Of a new lower end, given the view's lower bound and that of its negation.
  bool is_worth_telling(Operand x, double end, std::int64_t bound, std::int64_t opposite) const;

 private:
  const kernel::Solver& solver_;
  std::uint64_t turn_ = 0;
  unsigned runs_this_turn_ = 0;
};

/// Hull propagation of one comparison, which holds if its condition does. An inference is explained by contracting
/// again with fewer and fewer of the bounds that it had.
class Comparison : public kernel::Propagator {
 public:
  /// There is an operand for each input of the tape.
  Comparison(kernel::Solver& solver, kernel::Lit condition, numeric::Tape tape, std::vector<Operand> operands);

  bool propagate(kernel::Store& store) override;
  void explain(const kernel::Store& store, const kernel::Inference& inference, kernel::Facts& reason) override;

 private:
  static constexpr std::uint32_t kRefutation = ~0U;

  /// Operand `i` has the sides `2 * i` and `2 * i + 1`, of which the second is its negation.
  Operand side(std::size_t index) const { return index % 2 == 0 ? operands_[index / 2] : -operands_[index / 2]; }
  bool contract();
  double contracted_end(std::size_t index) const;

  CreepGuard guard_;
  kernel::Lit condition_;
  numeric::Tape tape_;
  numeric::Hc4 contractor_;
  std::vector<Operand> operands_;
  numeric::Box initial_, box_;
  std::vector<std::int64_t> bounds_;  ///< by side
};

/// The user's filter over reals and integers, explained by all the bounds that it saw.
class NativeFilter : public kernel::Propagator {
 public:
  NativeFilter(kernel::Solver& solver, kernel::Lit condition, bool truth, const model::Native& native,
               std::vector<Operand> operands);

  bool propagate(kernel::Store& store) override;

 private:
  kernel::Lit condition_;
  bool truth_;
  const model::Native& native_;
  std::vector<Operand> operands_;
  std::vector<Range> ranges_;
  kernel::Facts facts_;
};

}  // namespace subdef::mixed

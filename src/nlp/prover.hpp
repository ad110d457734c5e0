#pragma once
// Existence proofs: from a nearly feasible point to a narrow box that is proved to hold a solution of the model.

#include <memory>
#include <optional>

#include "nlp/local_solver.hpp"

namespace subdef::nlp {

struct Witness {
  /// Of every variable. Its proof is `exact` or `exists`, or `candidate` if none was found.
  model::Solution solution;
  /// Encloses the tape's objective, which is negated for a goal to maximise, over the solution's box.
  Interval objective;
  /// Of a candidate: the greatest violation of a row, which may be large or infinite.
  double residual = 0;

  bool is_proved() const { return solution.proof != Proof::candidate; }
};

/// Any rounding mode will do.
class Prover {
 public:
  /// Input `i` of the tape is variable `i` and there are no others, as from numeric::compile(model, eq_tolerance) for
  /// a model whose constraints all compare plain arithmetic. Both must outlive it.
  Prover(const model::Model& model, const numeric::Tape& tape, double eq_tolerance, const model::Stop& stop);
  ~Prover();

  /// Rounds the integers and keeps them. The reals move a little, within their declared domains. The point should be
  /// feasible within about 1e-6, like a result of LocalSolver or a solution of a tight relaxation.
  Witness prove(std::span<const double> point);

  /// Counts all calls, in units of about one interval multiplication.
  std::uint64_t work() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace subdef::nlp

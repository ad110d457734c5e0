#pragma once

#include "nlp/prover.hpp"
#include "nlp/starts.hpp"
#include "support/real_model.hpp"
#include "verify/checker.hpp"

namespace subdef::nlp {

/// A model with its tape and its solvers.
struct Posed {
  explicit Posed(const model::Model& of, double eq_tolerance = 0)
      : model(of),
        tolerance(eq_tolerance),
        tape(compiled(of, eq_tolerance)),
        solver(tape, stop),
        prover(of, tape, eq_tolerance, stop) {
    for (const numeric::Input& input : tape.inputs) bounds.push_back(input.outer);
  }

  static numeric::Tape compiled(const model::Model& model, double eq_tolerance) {
    const interval::RoundUp rounding;
    return numeric::compile(model, eq_tolerance);
  }

  LocalResult minimize(const LocalOptions& options = {}) { return solver.minimize(middle_of(bounds), bounds, options); }
  /// By the checker that shares nothing with the prover. It throws if the claim is false.
  bool is_confirmed(const Witness& witness) const {
    return verify::Checker(model, tolerance, stop).verify(witness.solution);
  }

  const model::Model& model;
  const double tolerance;
  model::Stop stop;
  const numeric::Tape tape;
  numeric::Box bounds;
  LocalSolver solver;
  Prover prover;
};

}  // namespace subdef::nlp

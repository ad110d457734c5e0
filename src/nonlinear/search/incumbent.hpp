#pragma once
// The primal side: local solves on the model as it is written, and existence proofs for what they find.

#include "nlp/heuristics.hpp"
#include "nlp/prover.hpp"
#include "nonlinear/formulation.hpp"

namespace subdef::nonlinear {

/// Objectives here are negated if the model maximises. Points begin with a value for each variable.
class Incumbent {
 public:
  /// `plain` is the model's plain formulation. All three must outlive it.
  Incumbent(const model::Model& model, const model::Run& run, const numeric::Tape& tape, const Formulation& plain);

  /// Takes a solution that has been reported already.
  void adopt(const model::Solution& solution);
  /// Proves the point as it is, and returns whether it is the new incumbent. Throws model::Interrupted once no more
  /// solutions are wanted.
  bool offer(std::span<const double> point);

  enum class Integers { rounded, relaxed };
  /// A local solve, whose result is offered if its integers are whole.
  nlp::LocalResult descend(std::span<const double> start, Integers integers, bool is_warm);
  /// Rounds the integers one by one, with propagation, and solves for the reals.
  bool round(std::span<const double> start);
  /// One slice of work for the next heuristic in turn: dives and the feasibility pump from the start, which may be
  /// empty, and neighbourhood search and multistart within the ranges. Returns whether the incumbent is new.
  bool explore(std::span<const double> start, std::span<const Interval> ranges, bool has_integers);
  std::uint64_t slice() const;

  bool exists() const { return objective_ < kInfinity; }
  /// The incumbent's objective is at most this.
  double objective() const { return objective_; }
  /// A bound that reaches this closes the gap.
  double cutoff() const;
  const nlp::Point& point() const { return point_; }
  const model::Stop& stop() const { return run_.stop; }
  /// The unproved point that comes closest to the constraints.
  const std::optional<nlp::Witness>& candidate() const { return candidate_; }

  std::uint64_t solutions() const { return solutions_; }
  std::uint64_t local_solves() const { return local_solves_; }
  std::uint64_t work() const { return solver_.work() + prover_.work() + heuristics_.work(); }

 private:
  double gap() const;
  bool improves(double objective) const { return objective < objective_ - (exists() ? 0.01 * gap() : 0); }
  bool prove(std::span<const double> point);
  void take(const model::Solution& solution, double objective);

  const model::Model& model_;
  const model::Run& run_;
  const numeric::Tape& tape_;
  const Formulation& plain_;
  nlp::LocalSolver solver_;
  nlp::Prover prover_;
  nlp::Heuristics heuristics_;
  Box domains_;
  double objective_ = kInfinity;
  nlp::Point point_;
  std::optional<nlp::Witness> candidate_;
  std::uint64_t solutions_ = 0, local_solves_ = 0, slices_ = 0;
};

inline bool has_integer_objective(const model::Model& model) {
  return model.dag[model.objective->expr].type != model::Type::real;
}

}  // namespace subdef::nonlinear

#pragma once
// Existence proofs: from a guess to a box that is proved to hold a solution. A projection first moves the guess
// onto the constraints. A point that satisfies every row in interval arithmetic is its own proof. Doubles rarely
// satisfy equations, so some inputs are fixed and interval Newton encloses the others. A large model, and a point where
// that fails, goes to the sparse solver and the prover of the room `nlp`. Kearfott, "On proving existence of feasible
// points in equality constrained optimization problems".

#include <cstdint>
#include <optional>

#include "nlp/prover.hpp"
#include "nlp/starts.hpp"
#include "numeric/local/projection.hpp"
#include "search/real/problem.hpp"

namespace subdef::search::real {

/// Each box that it returns holds a solution, and has a range for each input only.
class FeasibilityProver {
 public:
  using Point = numeric::Projection::Point;

  explicit FeasibilityProver(Problem& problem);

  /// Searches from the guess, staying in the box.
  std::optional<Box> near(Point guess, const Box& within, double objective_below = kInfinity);
  /// Tries the simplest fractions in the box, then searches from its middle.
  std::optional<Box> inside(const Box& box);
  std::optional<Box> rational(const Box& box);

  Point middle(const Box& box) const;
  /// The model's initial values, and the middle for the variables that have none.
  Point drawing(const Box& box) const;
  /// A random point around the middle, which avoids the stationary points of symmetric models.
  Point sample(const Box& box);
  /// Moves the guess toward a local minimum in the box.
  void descend(Point& guess, const Box& within);

  /// Of the points that nearly satisfied the rows but gave no proof, the one with the least objective.
  const std::optional<nlp::Witness>& best_unproved() const { return best_unproved_; }

  std::uint64_t work() const;

 private:
  bool set_bounds(const Box& within, Point& guess);
  bool load(const Point& point);
  bool is_nearly_feasible(const Point& point);
  bool enclose(Point point, bool move_from_bounds);
  std::optional<Box> prove_degenerate(const Point& point, const Box& within);
  std::optional<Box> prove(const Point& point, const Box& within);
  nlp::LocalSolver& local_solver();

  Problem& problem_;
  const numeric::Tape& tape_;
  numeric::Projection projection_;
  numeric::Newton newton_;
  std::optional<nlp::LocalSolver> local_solver_;
  std::optional<nlp::Prover> prover_;
  std::optional<nlp::Witness> best_unproved_;
  Box bounds_, box_;
  nlp::RandomStarts starts_;
  std::uint64_t work_ = 0;
  std::uint64_t degenerate_failures_ = 0, degenerate_skips_ = 0;
};

}  // namespace subdef::search::real

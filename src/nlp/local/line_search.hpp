#pragma once
// The filter line search: a step is taken if it lowers either the violation or the merit, against the present point and
// against a list of earlier ones. Near feasibility the merit itself must fall. A full step that the curvature of the
// rows spoils gets a second-order correction.
// Waechter and Biegler, "On the implementation of an interior-point filter line-search algorithm for large-scale
// nonlinear programming".

#include "nlp/local/barrier.hpp"

namespace subdef::nlp {

class LineSearch {
 public:
  explicit LineSearch(Barrier& barrier) : barrier_(barrier) { reset(); }

  /// Forgets the earlier points.
  void reset();
  /// One iteration. Returns the length of the step, or 0 if there is none.
  double step();

 private:
  struct Pair {
    double violation, merit;
  };

  double search();
  bool is_for_merit(double length) const;
  bool is_acceptable(double length) const;
  bool correct(double length);
  void take(const Barrier::Direction& direction, double length, double tested_length);

  Barrier& barrier_;
  std::vector<Pair> filter_;
  double small_violation_ = 0;
  double shift_ = 0;  ///< of the Hessian, after steps that were far too long
  Barrier::Direction direction_, corrected_;
  Barrier::Primal trial_;
  std::vector<double> residuals_;
};

}  // namespace subdef::nlp

#pragma once
// A primal-dual interior point method for smooth programs, convex or not. It takes Newton steps on the barrier problem,
// and lowers mu whenever they have come near its minimum. Where they make no headway toward feasibility, a restoration
// phase minimises the violation by the same method, and either hands back a better point or finds none.
// Waechter and Biegler, "On the implementation of an interior-point filter line-search algorithm for large-scale
// nonlinear programming".

#include "nlp/local/barrier.hpp"
#include "nlp/local_solver.hpp"

namespace subdef::nlp {

class InteriorPoint {
 public:
  struct Result {
    LocalStatus status = LocalStatus::unfinished;
    std::vector<double> x, multipliers, bound_multipliers;
    int iterations = 0;
  };

  explicit InteriorPoint(const model::Stop& stop) : stop_(stop), system_(stop) {}

  Result solve(Program& program, const LocalOptions& options);

  /// Without that of the program's functions.
  std::uint64_t work() const { return work_ + system_.work(); }

 private:
  bool count_iteration();
  LocalStatus iterate(Barrier& barrier);
  LocalStatus restore(Barrier& barrier);
  void record(const Barrier& barrier);

  const model::Stop& stop_;
  NewtonSystem system_;
  const Program* program_ = nullptr;
  Result result_;
  double best_ = 0;  ///< the objective of the result, if that is feasible
  double cutoff_ = 0;
  int most_iterations_ = 0;
  std::uint64_t work_ = 0, work_limit_ = 0;
};

}  // namespace subdef::nlp

#pragma once
// Local minima of a tape's objective under its rows, in plain floating point. Nothing here is proved.

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "numeric/tape.hpp"

namespace subdef::nlp {

using interval::Interval;
/// A value for each input of the tape.
using Point = std::vector<double>;

struct LocalOptions {
  int iterations = 150;
  std::uint64_t work = ~std::uint64_t{0};  ///< in the units of LocalSolver::work
  double tolerance = 1e-8;                 ///< of the scaled optimality conditions
  bool warm = false;                       ///< the start is near a minimum, so it is not pushed far from the bounds
  /// Minimises the squared distance from this point instead of the objective, over the inputs where it is no NaN.
  std::span<const double> nearest = {};
  /// It ends early, at a rough point, once the minimum that it is heading for is clearly above this.
  double cutoff = interval::kInfinity;
};

enum class LocalStatus : std::uint8_t {
  optimal,     ///< feasible and stationary, within the tolerance
  feasible,    ///< ended early, at a point that is feasible within about 1e-6
  infeasible,  ///< the bounds contradict the rows, or the violation has a local minimum here
  unfinished,  ///< ended early, at a point that is not feasible
};

struct LocalResult {
  LocalStatus status = LocalStatus::unfinished;
  Point point;           ///< always within the bounds
  double objective = 0;  ///< the tape's, so negated for a goal to maximise
  double violation = 0;  ///< the greatest of any row
  /// One for each row of the tape. The gradient of `objective + sum of multiplier * row's slot` vanishes but for inputs
  /// at their bounds, so a multiplier is positive at a row's upper end and negative at its lower end.
  std::vector<double> multipliers;
  int iterations = 0;

  bool is_feasible() const { return status == LocalStatus::optimal || status == LocalStatus::feasible; }
};

/// Integers count as reals. Any rounding mode will do.
class LocalSolver {
 public:
  /// The tape must outlive it.
  LocalSolver(const numeric::Tape& tape, const model::Stop& stop);
  ~LocalSolver();

  /// `bounds` begins with a range for each input, so a numeric::Box will do; a point fixes the input. The start need
  /// not lie within them.
  LocalResult minimize(std::span<const double> start, std::span<const Interval> bounds,
                       const LocalOptions& options = {});

  /// Counts all calls, in units of about one interval multiplication.
  std::uint64_t work() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace subdef::nlp

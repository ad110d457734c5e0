#include "nlp/local_solver.hpp"

#include <algorithm>

#include "nlp/local/interior_point.hpp"
#include "nlp/local/reduction.hpp"
#include "nlp/starts.hpp"

namespace subdef::nlp {
namespace {

constexpr double kFeasibleViolation = 1e-6;
/// Random starts that are tried where the functions are undefined at the given one.
constexpr int kMostOtherStarts = 8;

}  // namespace

struct LocalSolver::State {
  State(const numeric::Tape& of, const model::Stop& stop) : tape(of), reduction(of), method(stop) {}

  std::uint64_t work() const { return reduction.work() + program.functions.work() + method.work(); }

  bool build(std::span<const double> start, const LocalOptions& options, bool substitute) {
    if (reduction.build(start, options, substitute, program)) return true;
    RandomStarts starts(1);
    for (int tried = 0; tried < kMostOtherStarts; ++tried) {
      if (reduction.build(starts.next(reduction.implied()), options, substitute, program)) return true;
    }
    return false;
  }

  /// Returns false if the substitution has hidden a bound that matters.
  bool solve(std::span<const double> start, const LocalOptions& options, bool substitute, LocalResult& result) {
    result.status = LocalStatus::unfinished;
    if (!build(start, options, substitute)) return true;
    const InteriorPoint::Result found = method.solve(program, options);
    result.status = found.status;
    result.iterations += found.iterations;
    return reduction.expand(program, found.x, found.multipliers, found.bound_multipliers, result);
  }

  const numeric::Tape& tape;
  Reduction reduction;
  Program program;
  InteriorPoint method;
};

LocalSolver::LocalSolver(const numeric::Tape& tape, const model::Stop& stop) {
  const interval::RoundUp rounding;
  state_ = std::make_unique<State>(tape, stop);
}

LocalSolver::~LocalSolver() = default;

LocalResult LocalSolver::minimize(std::span<const double> start, std::span<const Interval> bounds,
                                  const LocalOptions& options) {
  const interval::RoundNearest rounding;
  State& state = *state_;
  LocalResult result;
  result.multipliers.resize(state.tape.rows.size());
  for (std::size_t input = 0; input < state.tape.inputs.size(); ++input) {
    const double guess = std::isfinite(start[input]) ? start[input] : 0;
    result.point.push_back(std::min(std::max(guess, bounds[input].lower()), bounds[input].upper()));
  }
  if (!state.reduction.propagate(bounds)) {
    state.reduction.assess(result);
    result.status = LocalStatus::infeasible;
    return result;
  }
  const std::uint64_t before = state.work();
  const bool substitute = options.nearest.empty() && state.reduction.has_objective_variable();
  if (!state.solve(start, options, substitute, result)) {
    LocalOptions rest = options;
    rest.work -= std::min(rest.work, state.work() - before);
    rest.iterations -= result.iterations / 2;
    state.solve(start, rest, false, result);
  }
  if (state.reduction.assess(result) <= kFeasibleViolation) {
    if (result.status != LocalStatus::optimal) result.status = LocalStatus::feasible;
  } else if (result.status == LocalStatus::optimal) {
    result.status = result.violation > 1e3 * kFeasibleViolation ? LocalStatus::infeasible : LocalStatus::unfinished;
  }
  return result;
}

std::uint64_t LocalSolver::work() const { return state_->work(); }

}  // namespace subdef::nlp

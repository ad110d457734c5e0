#include "nlp/local/interior_point.hpp"

#include <algorithm>
#include <cmath>

#include "nlp/local/line_search.hpp"

namespace subdef::nlp {
namespace {

using interval::kInfinity;

/// A residual that the existence proof can still repair.
constexpr double kNearlyFeasible = 1e-7;
/// Restoration begins after so many steps that together take less than a tenth off the violation. Fewer tell sooner
/// that there is no solution, and interrupt more searches that would have found one.
constexpr int kMostShortSteps = 6;
/// Restoration ends at this part of the violation at which it began.
constexpr double kRestored = 0.05;
/// At a feasible point, so many steps in a row that hardly change the objective count as centred.
constexpr int kMostIdleSteps = 4;

}  // namespace

bool InteriorPoint::count_iteration() {
  work_ += 60 + 25 * (program_->variables.size() + program_->rows.size());
  if (result_.iterations >= most_iterations_ || work() + program_->functions.work() > work_limit_) return false;
  ++result_.iterations;
  return !stop_.requested();
}

void InteriorPoint::record(const Barrier& barrier) {
  std::copy_n(barrier.primal().columns.begin(), result_.x.size(), result_.x.begin());
  result_.multipliers = barrier.multipliers();
  for (std::size_t j = 0; j < result_.x.size(); ++j) result_.bound_multipliers[j] = barrier.bound_multiplier(j);
}

/// Returns `feasible` if the search may go on.
LocalStatus InteriorPoint::restore(Barrier& barrier) {
  const double before = barrier.primal().violation;
  Barrier elastic = barrier.elastic();
  LineSearch search(elastic);
  LocalStatus status = LocalStatus::unfinished;
  for (int failures = 0; count_iteration();) {
    failures = search.step() == 0 ? failures + 1 : 0;
    const double violation = barrier.violation_at(elastic);
    if (violation <= kRestored * before) {
      status = LocalStatus::feasible;
      break;
    }
    if (elastic.is_converged() || failures > 2) {
      status = violation < 0.1 * kNearlyFeasible ? LocalStatus::feasible : LocalStatus::infeasible;
      break;
    }
    if (elastic.is_centred() && elastic.lower_mu()) search.reset();
  }
  barrier.resume_from(elastic);
  return status;
}

LocalStatus InteriorPoint::iterate(Barrier& barrier) {
  LineSearch search(barrier);
  int short_steps = 0, idle_steps = 0, failures = 0;
  for (double progress = 0;;) {
    const double objective = barrier.primal().objective;
    if (barrier.is_converged() || (program_->wants_feasibility_only && barrier.is_feasible(1e-9)))
      return LocalStatus::optimal;
    if (barrier.is_feasible(kNearlyFeasible) && objective < best_) {
      best_ = objective;
      record(barrier);
    }
    if (objective < -1e30 || !count_iteration()) return LocalStatus::unfinished;
    const bool is_stuck = idle_steps >= kMostIdleSteps || failures > 2;
    if (is_stuck || barrier.is_centred()) {
      if (barrier.is_feasible(1e-5) && barrier.likely_bound() > cutoff_) return LocalStatus::unfinished;
      if (barrier.lower_mu()) {
        search.reset();
        idle_steps = failures = 0;
      } else if (is_stuck) {
        return barrier.is_nearly_converged() ? LocalStatus::optimal : LocalStatus::unfinished;
      }
    }
    if (barrier.follow_objective()) search.reset();
    const double length = search.step();
    const bool is_feasible = barrier.is_feasible(kNearlyFeasible);
    idle_steps = barrier.has_stalled(objective) ? idle_steps + 1 : 0;

    failures = length == 0 ? failures + 1 : 0;
    progress += length;
    ++short_steps;
    if (progress > 0.1 || is_feasible) progress = short_steps = 0;
    if (is_feasible || (length > 0 && short_steps < kMostShortSteps && !barrier.is_diverging())) continue;
    if (const LocalStatus status = restore(barrier); status != LocalStatus::feasible) return status;
    search.reset();
    progress = short_steps = failures = 0;
  }
}

InteriorPoint::Result InteriorPoint::solve(Program& program, const LocalOptions& options) {
  program_ = &program;
  result_ = {};
  for (const Program::Variable& variable : program.variables) result_.x.push_back(variable.start);
  result_.multipliers.resize(program.rows.size());
  result_.bound_multipliers.resize(program.variables.size());
  best_ = kInfinity;
  most_iterations_ = options.iterations;
  cutoff_ = options.nearest.empty() && !program.wants_feasibility_only ? options.cutoff : kInfinity;
  work_limit_ = work() + program.functions.work() + std::min(options.work, std::uint64_t{1} << 62);
  Barrier barrier(program, system_);
  if (program.variables.empty()) {
    result_.status = LocalStatus::optimal;
  } else if (system_.analyse(program) && barrier.begin(options.warm, options.tolerance)) {
    result_.status = iterate(barrier);
    if (result_.status == LocalStatus::optimal || best_ == kInfinity) {
      record(barrier);
    } else {
      result_.status = LocalStatus::feasible;
    }
  }
  return std::move(result_);
}

}  // namespace subdef::nlp

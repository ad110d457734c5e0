#include "nlp/local/line_search.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::nlp {
namespace {

// The paper's constants.
constexpr double kViolationMargin = 1e-5, kMeritMargin = 1e-8, kArmijo = 1e-8;
constexpr int kMostCorrections = 2;
/// No variable changes by more than this many times its size in one step.
constexpr double kGreatestChange = 1e3;
constexpr int kMostHalvings = 24;

}  // namespace

void LineSearch::reset() {
  const double violation = std::max(1.0, barrier_.primal().violation);
  filter_.assign(1, {1e2 * violation, -interval::kInfinity});
  small_violation_ = 1e-4 * violation;
}

/// The switching condition: whether the step promises much more for the merit than there is violation.
bool LineSearch::is_for_merit(double length) const {
  const double violation = barrier_.primal().violation;
  return direction_.slope < 0 && violation <= small_violation_ &&
         length * std::pow(-direction_.slope, 2.3) > std::pow(violation, 1.1);
}

bool LineSearch::is_acceptable(double length) const {
  const Barrier::Primal& now = barrier_.primal();
  const double merit = trial_.merit - 1e-14 * (1 + std::fabs(now.merit));
  const auto dominates = [&](Pair pair) { return trial_.violation > pair.violation && merit > pair.merit; };
  if (std::ranges::any_of(filter_, dominates)) return false;
  if (is_for_merit(length)) return merit <= now.merit + kArmijo * length * direction_.slope;
  return trial_.violation < (1 - kViolationMargin) * now.violation || merit <= now.merit - kMeritMargin * now.violation;
}

void LineSearch::take(const Barrier::Direction& direction, double length, double tested_length) {
  const Barrier::Primal& now = barrier_.primal();
  // A violation at the level of rounding would bar every later point by chance.
  if (!is_for_merit(tested_length))
    filter_.push_back(
        {std::max((1 - kViolationMargin) * now.violation, 1e-12), now.merit - kMeritMargin * now.violation});
  barrier_.accept(direction, length, trial_);
}

bool LineSearch::correct(double length) {
  residuals_ = barrier_.primal().residuals;
  double corrected_length = length;
  for (int round = 0; round < kMostCorrections; ++round) {
    const double before = trial_.violation;
    for (std::size_t i = 0; i < residuals_.size(); ++i)
      residuals_[i] = corrected_length * residuals_[i] + trial_.residuals[i];
    barrier_.find_direction(residuals_, corrected_);
    corrected_length = corrected_.longest;
    if (!barrier_.try_step(corrected_, corrected_length, trial_)) return false;
    if (is_acceptable(length)) {
      take(corrected_, corrected_length, length);
      return true;
    }
    if (trial_.violation > 0.99 * before) return false;
  }
  return false;
}

double LineSearch::search() {
  double length = std::min(direction_.longest, kGreatestChange / direction_.size);
  for (int halvings = 0; halvings < kMostHalvings; ++halvings, length /= 2) {
    if (!barrier_.try_step(direction_, length, trial_)) continue;
    const bool is_tiny = direction_.size < 1e-11;
    if (is_tiny || is_acceptable(length)) {
      take(direction_, length, length);
    } else if (halvings > 0 || trial_.violation <= barrier_.primal().violation || !correct(length)) {
      continue;
    }
    shift_ = halvings >= 3 ? std::max(1e-4, 8 * shift_) : halvings > 0 ? shift_ : shift_ > 1e-5 ? shift_ / 8 : 0;
    return length;
  }
  return 0;
}

double LineSearch::step() {
  if (!barrier_.factor(shift_)) return 0;
  barrier_.find_direction(barrier_.primal().residuals, direction_);
  if (!std::isfinite(direction_.slope)) return 0;
  const double length = search();
  if (length == 0) {
    barrier_.accept_multipliers(direction_);
    shift_ = std::max(1e-3, 100 * shift_);
  }
  return length;
}

}  // namespace subdef::nlp

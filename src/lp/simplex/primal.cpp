#include "lp/simplex/primal.hpp"

namespace subdef::lp {
namespace {

/// After so many steps of length zero the bounds are perturbed, by this many tolerances.
constexpr int kMostStalledSteps = 50;
constexpr double kBoundPerturbation = 10;
/// Devex starts afresh when a weight is too large by this factor.
constexpr double kWorstWeight = 9;

}  // namespace

/// Moves bounds so that every basic variable is within the tolerance, or if `margin` is positive that far inside.
void PrimalSimplex::widen_bounds(double margin) {
  for (int position = 0; position < t_.program->rows; ++position) {
    Tableau::Basic& basic = t_.basic[position];
    if (margin == 0 && std::fabs(basic.excess()) <= t_.tolerance) continue;
    const double room = margin * (1 + t_.random());
    t_.lower[t_.head[position]] = basic.lower = std::min(basic.lower, basic.value - room);
    t_.upper[t_.head[position]] = basic.upper = std::max(basic.upper, basic.value + room);
  }
}

void PrimalSimplex::restart() {
  weights_.assign(t_.variables(), 1);
  is_reference_.resize(t_.variables());
  columns_.reset(t_.variables());
  for (int variable = 0; variable < t_.variables(); ++variable) {
    is_reference_[variable] = t_.place[variable] != Place::basic;
    rate(variable);
  }
  t_.spent.work += t_.variables();
}

/// The position that blocks the entering variable's move, or -1 if its own other bound comes first or nothing does.
int PrimalSimplex::choose_row(double sign) const {
  const double least_pivot = t_.lu.updates() < 10 ? 1e-9 : 1e-7;
  const auto room = [&](int position) {
    const Tableau::Basic& basic = t_.basic[position];
    return sign * t_.column[position] > 0 ? basic.value - basic.lower : basic.upper - basic.value;
  };
  double longest = kInfinity;
  for (const int position : t_.column.support()) {
    const double pivot = std::fabs(t_.column[position]);
    if (pivot > least_pivot) longest = std::min(longest, std::max(room(position) + t_.tolerance, 0.0) / pivot);
  }
  if (t_.upper[entering_] - t_.lower[entering_] <= longest) return -1;
  int best = -1;
  double largest = least_pivot;
  for (const int position : t_.column.support()) {
    const double pivot = std::fabs(t_.column[position]);
    if (pivot > largest && room(position) / pivot <= longest) largest = pivot, best = position;
  }
  return best;
}

void PrimalSimplex::move(double step) {
  for (const int position : t_.column.support()) t_.basic[position].value -= step * t_.column[position];
}

void PrimalSimplex::update_weights(int position) {
  double weight = is_reference_[entering_];
  for (const int each : t_.column.support()) weight += is_reference_[t_.head[each]] * t_.column[each] * t_.column[each];
  weight = std::max(weight, 1.0);
  if (weights_[entering_] > kWorstWeight * weight && t_.lu.updates() % 16 == 0) return restart();
  weight /= t_.column[position] * t_.column[position];
  for (const int variable : t_.row.support()) {
    weights_[variable] = std::max(weights_[variable], weight * t_.row[variable] * t_.row[variable]);
  }
  weights_[t_.head[position]] = std::max(weight, 1.0);
}

PrimalSimplex::Step PrimalSimplex::iterate() {
  if ((entering_ = columns_.best(t_.spent.work)) < 0) return Step::optimal;
  const double sign = t_.reduced[entering_] < 0 ? 1 : -1;
  t_.compute_column(entering_);
  const int position = choose_row(sign);
  if (position < 0) {
    if (!t_.is_boxed(entering_)) return Step::unblocked;
    move(sign * (t_.upper[entering_] - t_.lower[entering_]));
    t_.put(entering_, sign > 0 ? Place::upper : Place::lower);
    rate(entering_);
    ++t_.spent.iterations;
    return Step::made;
  }
  t_.compute_inverse_row(position);
  t_.compute_row();
  if (!t_.is_pivot_accurate(position, entering_)) return Step::inaccurate;
  const int leaving = t_.head[position];
  const bool falls = sign * t_.column[position] > 0;
  double& bound = falls ? t_.lower[leaving] : t_.upper[leaving];
  const double value = t_.basic[position].value;
  if (falls ? value < bound : value > bound) bound = value;  // or the step would go backward
  const double step = (value - bound) / t_.column[position];
  stalled_steps_ = std::fabs(step) < kNoise ? stalled_steps_ + 1 : 0;
  move(step);
  update_weights(position);
  t_.exchange(position, entering_, step, falls ? Place::lower : Place::upper);
  for (const int variable : t_.row.support()) rate(variable);
  rate(leaving);
  return Step::made;
}

Status PrimalSimplex::run(const Limits& limits) {
  bool is_column_skipped = false;
  stalled_steps_ = 0;
  t_.list_unfixed(true);
  for (restart(); !t_.has_reached(limits);) {
    if (stalled_steps_ > kMostStalledSteps) {
      widen_bounds(kBoundPerturbation * t_.tolerance);
      stalled_steps_ = 0;
    }
    const Step step = iterate();
    if (step == Step::optimal) return is_column_skipped ? Status::failed : Status::optimal;
    if (step == Step::made && !t_.wants_fresh_factors()) continue;
    if (t_.lu.updates() > 0) {
      t_.factor(limits.stop);
      t_.compute_values();
      t_.compute_reduced_costs();
      if (!std::isfinite(t_.objective(t_.cost))) return Status::failed;
      widen_bounds(0);
      for (int variable = 0; variable < t_.variables(); ++variable) rate(variable);
      is_column_skipped = false;
    } else if (step == Step::unblocked) {
      return Status::unbounded;
    } else if (step == Step::inaccurate) {
      columns_.set(entering_, 0);
      is_column_skipped = true;
    }
  }
  return Status::stopped;
}

}  // namespace subdef::lp

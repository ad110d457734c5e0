#include "lp/simplex/dual.hpp"

#include <utility>

namespace subdef::lp {
namespace {

/// Relative to a cost. More stalls less, and leaves more for the primal method to undo.
constexpr double kCostPerturbation = 5e-7;
/// Phase 1 gives a free variable this much more room than others, so that it enters the basis.
constexpr double kFreeBox = 1000;
constexpr double kLeastWeight = 1e-4;

Place other_bound(Place place) { return place == Place::lower ? Place::upper : Place::lower; }

}  // namespace

void DualSimplex::perturb_costs() {
  for (int variable = 0; variable < t_.program->columns; ++variable) {
    const double lower = t_.lower[variable], upper = t_.upper[variable];
    if (lower == upper || (lower == -kInfinity && upper == kInfinity)) continue;
    const bool down = t_.place[variable] == Place::basic
                          ? upper < kInfinity && (lower == -kInfinity || t_.cost[variable] < 0)
                          : t_.place[variable] == Place::upper;
    const double amount = kCostPerturbation * (1 + std::fabs(t_.cost[variable])) * (1 + t_.random());
    t_.cost[variable] += down ? -amount : amount;
  }
}

Status DualSimplex::seek_dual_feasibility(const Limits& limits) {
  bool is_needed = false;
  for (int variable = 0; variable < t_.variables() && !is_needed; ++variable) {
    is_needed = t_.dual_infeasibility(variable) > t_.tolerance && !t_.is_boxed(variable);
  }
  if (!is_needed) return Status::optimal;
  for (int variable = 0; variable < t_.variables(); ++variable) {
    const bool has_lower = t_.lower[variable] > -kInfinity, has_upper = t_.upper[variable] < kInfinity;
    t_.lower[variable] = has_lower ? 0 : has_upper ? -1 : -kFreeBox;
    t_.upper[variable] = has_upper ? 0 : has_lower ? 1 : kFreeBox;
    if (t_.place[variable] != Place::basic) t_.put(variable, t_.place[variable]);
  }
  Limits uncut = limits;
  uncut.cutoff = kInfinity;
  const Status status = run(uncut);
  t_.restore_bounds();
  t_.compute_reduced_costs();
  return status;
}

/// Makes the basis dual feasible by flips and shifts, and works out the rest from that.
void DualSimplex::restart() {
  for (int variable = 0; variable < t_.variables(); ++variable) {
    if (!(t_.dual_infeasibility(variable) > t_.tolerance)) continue;
    if (t_.is_boxed(variable)) {
      t_.put(variable, other_bound(t_.place[variable]));
      continue;
    }
    const int direction = t_.direction[variable] == Tableau::kEitherWay ? 0 : t_.direction[variable];
    const double wanted = direction * (1 + t_.random()) * t_.tolerance;
    t_.cost[variable] += wanted - t_.reduced[variable];
    t_.reduced[variable] = wanted;
  }
  t_.compute_values();
  objective_ = t_.objective(t_.cost);
  rows_.reset(t_.program->rows);
  for (int position = 0; position < t_.program->rows; ++position) rate(position);
}

bool DualSimplex::choose_row() {
  constexpr double kTolerableUnderestimate = 0.25;
  while ((position_ = rows_.best(t_.spent.work)) >= 0) {
    t_.compute_inverse_row(position_);
    double& weight = t_.basic[position_].weight;
    const double estimate = std::exchange(weight, std::max(kLeastWeight, t_.inverse_row.squared_norm()));
    if (estimate >= kTolerableUnderestimate * weight) return true;
    rate(position_);
  }
  return false;
}

void DualSimplex::flip() {
  if (ratio_test_.flips().empty()) return;
  SparseVector& change = t_.scratch;
  change.clear();
  for (const int variable : ratio_test_.flips()) {
    const double before = t_.value[variable];
    t_.put(variable, other_bound(t_.place[variable]));
    const double step = t_.value[variable] - before;
    objective_ += step * t_.reduced[variable];
    for (const auto& [index, entry] : t_.program->by_variable[variable]) change.add(index, step * entry);
  }
  t_.lu.solve(change);
  for (const int position : change.support()) {
    t_.basic[position].value -= change[position];
    rate(position);
  }
}

void DualSimplex::update_basics(double step) {
  SparseVector& products = t_.scratch;  // of each row of the inverse with the leaving one
  products.assign(t_.inverse_row);
  t_.lu.solve(products);
  const double pivot = t_.column[position_];
  const double weight = t_.basic[position_].weight / (pivot * pivot), factor = -2 / pivot;
  for (const int position : t_.column.support()) {
    const double entry = t_.column[position];
    Tableau::Basic& basic = t_.basic[position];
    basic.value -= step * entry;
    basic.weight = std::max(kLeastWeight, basic.weight + entry * (weight * entry + factor * products[position]));
    rate(position);
  }
  t_.basic[position_].weight = std::max(kLeastWeight, weight);
}

DualSimplex::Step DualSimplex::iterate() {
  if (!choose_row()) return Step::feasible;
  t_.compute_row();
  const Tableau::Basic& leaving = t_.basic[position_];
  const double excess = leaving.excess();
  const int entering = ratio_test_.choose(t_, excess);
  if (entering < 0) return Step::stuck;
  t_.compute_column(entering);
  if (!t_.is_pivot_accurate(position_, entering)) return Step::inaccurate;
  if (t_.reduced[entering] * t_.row[entering] * excess < 0) {  // the step would go backward
    t_.cost[entering] -= std::exchange(t_.reduced[entering], 0);
  }
  flip();
  const double step = (leaving.value - (excess > 0 ? leaving.upper : leaving.lower)) / t_.column[position_];
  objective_ += step * t_.reduced[entering];
  update_basics(step);
  t_.exchange(position_, entering, step, excess > 0 ? Place::upper : Place::lower);
  rate(position_);
  return Step::made;
}

/// Whether the basis bounds the objective above the cutoff for the program's own costs too.
bool DualSimplex::is_above(double cutoff) {
  std::vector<double> cost = std::exchange(t_.cost, t_.program->cost), reduced = t_.reduced;
  t_.compute_reduced_costs();
  double bound = 0;
  for (int variable = 0; variable < t_.variables(); ++variable) {
    const double rate = t_.reduced[variable], best = rate > 0 ? t_.lower[variable] : t_.upper[variable];
    bound += rate * (std::isinf(best) && std::fabs(rate) <= t_.tolerance ? t_.value[variable] : best);
  }
  t_.cost = std::move(cost);
  t_.reduced = std::move(reduced);
  return bound > cutoff;
}

Status DualSimplex::run(const Limits& limits, bool is_hasty) {
  constexpr int kStepsBetweenCutoffTests = 10;
  constexpr std::uint64_t kStepsOnOldFactors = 20;
  const std::uint64_t first_iteration = t_.spent.iterations;
  std::uint64_t next_cutoff_test = 0;
  bool is_row_skipped = false;
  t_.list_unfixed(false);
  for (restart(); std::isfinite(objective_);) {
    if (objective_ > limits.cutoff && t_.spent.iterations >= next_cutoff_test) {
      if (is_hasty || is_above(limits.cutoff)) return Status::cut_off;
      next_cutoff_test = t_.spent.iterations + kStepsBetweenCutoffTests;
    }
    if (t_.has_reached(limits)) return Status::stopped;
    const Step step = iterate();
    if (step == Step::feasible) return is_row_skipped ? Status::failed : Status::optimal;
    // A hasty run is often over after a few steps, and its factors are then dropped.
    const bool is_young = is_hasty && t_.spent.iterations < first_iteration + kStepsOnOldFactors;
    if (step == Step::made && (is_young || !t_.wants_fresh_factors())) continue;
    if (step == Step::stuck && is_hasty) return Status::infeasible;
    if (t_.lu.updates() > 0) {
      t_.factor(limits.stop);
      t_.compute_reduced_costs();
      restart();
      is_row_skipped = false;
    } else if (step == Step::stuck) {
      return Status::infeasible;
    } else {
      rows_.set(position_, 0);
      is_row_skipped = true;
    }
  }
  return Status::failed;
}

}  // namespace subdef::lp

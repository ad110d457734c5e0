// The first iterate of a barrier problem, and the way into restoration and back.
#include <algorithm>
#include <cmath>

#include "nlp/local/barrier.hpp"

namespace subdef::nlp {
namespace {

using interval::kInfinity;

/// Inequalities are this much wider, relatively, so that two opposite ones leave an interior.
constexpr double kRelaxation = 2e-10;

}  // namespace

void Barrier::add_column(Column column, double value) {
  bounds_ += (column.lower > -kInfinity) + (column.upper < kInfinity);
  columns_.push_back(column);
  primal_.columns.push_back(value);
}

void Barrier::add_slacks(double push) {
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    const Program::Row& row = program_.rows[i];
    if (row.is_equation()) continue;
    const auto relaxation = [&](double end) {
      return kRelaxation * std::max(std::min(1.0, sizes_[i]), std::fabs(end));
    };
    const double lower = row.lower - relaxation(row.lower), upper = row.upper + relaxation(row.upper);
    const double value = program_.functions.value(row.node), excess = std::max({lower - value, value - upper, 0.0});
    const double margin = std::min(push * sizes_[i] + 0.1 * excess, 0.25 * (upper - lower));
    const auto spare = [&](double end) { return std::max(margin, 1e-14 * std::min(std::fabs(end), 1e300)); };
    slacks_[i] = static_cast<int>(columns_.size());
    add_column({.lower = lower, .upper = upper, .row = static_cast<int>(i), .sign = -1},
               std::min(std::max(value, lower > -kInfinity ? lower + spare(lower) : lower),
                        upper < kInfinity ? upper - spare(upper) : upper));
  }
}

void Barrier::centre_multipliers() {
  std::fill(multipliers_.begin(), multipliers_.end(), 0);
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    column.below = mu_ / (primal_.columns[j] - column.lower);
    column.above = mu_ / (column.upper - primal_.columns[j]);
    if (column.row >= 0) multipliers_[column.row] = (column.below - column.above - column.cost) / column.sign;
  }
}

/// Least squares. Without them the first Hessian would know nothing of the equations.
void Barrier::estimate_multipliers() {
  if (program_.functions.cells().empty() || columns_.size() == variables_ + program_.rows.size()) return;
  const std::size_t rows = program_.rows.size();
  system_.load(program_, {});
  for (std::size_t j = 0; j < variables_; ++j) {
    typical_[j] = gauge_ / (unit(j) * unit(j));
    diagonal_[j] = typical_[j] + columns_[j].curvature;
    vector_[j] = -columns_[j].gradient;
  }
  for (std::size_t i = 0; i < rows; ++i) {
    typical_[variables_ + i] = sizes_[i] * sizes_[i] / gauge_;
    diagonal_[variables_ + i] = slacks_[i] < 0 ? -1e-6 * typical_[variables_ + i] : -1e6 * typical_[variables_ + i];
    vector_[variables_ + i] = 0;
  }
  if (!system_.factor(diagonal_, typical_, 0)) return;
  system_.solve(vector_);
  for (std::size_t i = 0; i < rows; ++i) {
    if (!(std::fabs(vector_[variables_ + i]) * sizes_[i] < 1e3 * gauge_)) return;
  }
  for (std::size_t i = 0; i < rows; ++i) multipliers_[i] += vector_[variables_ + i];
  linearise();
}

bool Barrier::begin(bool warm, double tolerance) {
  const std::size_t rows = program_.rows.size();
  tolerance_ = tolerance;
  variables_ = program_.variables.size();
  columns_.reserve(variables_ + rows);
  for (const auto& [lower, upper, start, anchor, pull] : program_.variables)
    add_column({lower, upper, anchor, pull}, start);
  slacks_.assign(rows, -1);
  for (std::vector<double>* each : {&multipliers_, &sizes_, &least_sizes_, &weights_, &primal_.residuals})
    each->resize(rows);
  for (std::vector<double>* each : {&diagonal_, &typical_, &vector_}) each->resize(variables_ + rows);
  smoothing_ = warm ? 1e-4 : 1e-1;
  if (!evaluate(primal_)) return false;
  linearise();
  for (std::size_t i = 0; i < rows; ++i) {
    if (!(sizes_[i] > 1e-20)) sizes_[i] = 1;
    least_sizes_[i] = 1e-3 * std::min(1.0, sizes_[i]);
  }
  add_slacks(warm ? 1e-4 : 1e-1);
  gauge_ = steepness_ > 0 ? std::max({steepness_, 1e-4 * std::fabs(primal_.objective), 1e-8}) : 1;
  if (!program_.variables.empty() && program_.functions.support(program_.objective).empty())
    gauge_ = std::max(gauge_, 1.0);
  least_gauge_ = std::clamp(gauge_, 1e-2, 1.0);
  mu_ = (warm ? 1e-5 : 1e-2) * gauge_;
  refresh();
  mu_ *= warm ? 1 : std::max(1.0, std::pow(errors_.primal, 0.5));
  centre_multipliers();
  refresh();
  estimate_multipliers();
  return true;
}

/// A column that is jammed at a bound would take many steps to leave it.
void Barrier::leave_bounds(double push) {
  Primal moved = primal_;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    const double margin = push * std::min(column.row < 0 ? unit(j) : sizes_[column.row], column.upper - column.lower);
    moved.columns[j] = std::clamp(moved.columns[j], column.lower + margin, column.upper - margin);
  }
  if (evaluate(moved)) primal_ = std::move(moved);
}

Barrier Barrier::elastic() const {
  Barrier other = *this;
  other.is_elastic_ = true;
  other.gauge_ = 1;
  other.mu_ = std::max(1e-1 * errors_.primal, 1e-12);
  for (std::size_t j = 0; j < variables_; ++j) other.columns_[j].pull = 0;
  other.leave_bounds(0.1 * std::min(errors_.primal, 0.1));
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    // The pair that is centred and takes up the residual.
    const double residual = other.primal_.residuals[i], part = other.mu_ * sizes_[i];
    const double least = 0.5 * (part + part * part / (std::hypot(residual, part) + std::fabs(residual)));
    for (const double sign : {-1.0, 1.0}) {
      other.add_column(
          {.lower = 0, .upper = kInfinity, .cost = 1 / sizes_[i], .row = static_cast<int>(i), .sign = sign},
          least + std::max(0.0, -sign * residual));
    }
  }
  other.centre_multipliers();
  other.refresh();
  return other;
}

double Barrier::violation_at(const Barrier& elastic) {
  double violation = 0;
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    const Program::Row& row = program_.rows[i];
    const double value = program_.functions.value(row.node);
    violation += weights_[i] * std::fabs(value - (slacks_[i] < 0 ? row.lower : elastic.primal_.columns[slacks_[i]]));
  }
  return violation;
}

void Barrier::resume_from(const Barrier& elastic) {
  std::copy_n(elastic.primal_.columns.begin(), columns_.size(), primal_.columns.begin());

  centre_multipliers();
  refresh();
  estimate_multipliers();
}

}  // namespace subdef::nlp

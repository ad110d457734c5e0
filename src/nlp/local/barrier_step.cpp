// Newton steps on a barrier problem.
#include <algorithm>
#include <cmath>

#include "nlp/local/barrier.hpp"

namespace subdef::nlp {
namespace {

/// A multiplier of a bound stays within this factor of its value on the central path.
constexpr double kMostOffCentre = 1e10;

}  // namespace

bool Barrier::factor(double least_shift) {
  lagrangian_.clear();
  if (!is_elastic_) lagrangian_.push_back({program_.objective, 1});
  for (std::size_t i = 0; i < program_.rows.size(); ++i) {
    lagrangian_.push_back({program_.rows[i].node, multipliers_[i]});
    diagonal_[variables_ + i] = 0;
    typical_[variables_ + i] = sizes_[i] * sizes_[i] / gauge_;
  }
  system_.load(program_, lagrangian_);
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    if (columns_[j].row >= 0) {
      diagonal_[variables_ + columns_[j].row] -= 1 / columns_[j].curvature;
    } else {
      diagonal_[j] = columns_[j].curvature;
      typical_[j] = gauge_ / (unit(j) * unit(j));
    }
  }
  return system_.factor(diagonal_, typical_, least_shift);
}

void Barrier::find_direction(std::span<const double> residuals, Direction& direction) {
  for (std::size_t i = 0; i < residuals.size(); ++i) vector_[variables_ + i] = -residuals[i];
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    if (column.row < 0) {
      vector_[j] = -column.gradient;
    } else {
      vector_[variables_ + column.row] += column.sign * column.gradient / column.curvature;
    }
  }
  system_.solve(vector_);
  direction.multipliers.assign(vector_.begin() + variables_, vector_.end());
  direction.columns.resize(columns_.size());
  direction.slope = direction.size = 0;
  const double reach = std::clamp(1 - mu_ / gauge_, 0.99, 1 - 1e-6);
  double excess = 1;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    const double x = primal_.columns[j];
    const double change = column.row < 0
                              ? vector_[j]
                              : -(column.gradient + column.sign * direction.multipliers[column.row]) / column.curvature;
    direction.columns[j] = change;
    direction.slope += column.slope * change / gauge_;
    direction.size = std::max(direction.size, std::fabs(change) / (column.row < 0 ? unit(j) : sizes_[column.row]));
    excess = std::max(excess, change / (reach * ((change > 0 ? column.upper : column.lower) - x)));
  }
  direction.longest = 1 / excess;
}

bool Barrier::try_step(const Direction& direction, double length, Primal& trial) {
  trial.columns.resize(columns_.size());
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    const double x = primal_.columns[j] + length * direction.columns[j];
    trial.columns[j] = x <= column.lower || x >= column.upper ? primal_.columns[j] : x;  // by rounding
  }
  return evaluate(trial);
}

void Barrier::step_multipliers(const Direction& direction, double length) {
  const auto change = [&](double multiplier, double distance, double move) {
    return (mu_ - multiplier * move) / distance - multiplier;
  };
  const double reach = std::clamp(1 - mu_ / gauge_, 0.99, 1 - 1e-6);
  double excess = 1;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const Column& column = columns_[j];
    const double x = primal_.columns[j], move = direction.columns[j];
    if (column.below > 0)
      excess = std::max(excess, -change(column.below, x - column.lower, move) / (reach * column.below));
    if (column.above > 0)
      excess = std::max(excess, -change(column.above, column.upper - x, -move) / (reach * column.above));
  }
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    const double x = primal_.columns[j], move = direction.columns[j];
    if (column.below > 0) column.below += change(column.below, x - column.lower, move) / excess;
    if (column.above > 0) column.above += change(column.above, column.upper - x, -move) / excess;
  }
  for (std::size_t i = 0; i < multipliers_.size(); ++i) multipliers_[i] += length * direction.multipliers[i];
}

void Barrier::accept(const Direction& direction, double length, Primal& trial) {
  step_multipliers(direction, length);
  std::swap(primal_, trial);
  const auto near_centre = [&](double multiplier, double distance) {
    return std::clamp(multiplier, mu_ / (kMostOffCentre * distance), kMostOffCentre * mu_ / distance);
  };
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    Column& column = columns_[j];
    if (column.below > 0) column.below = near_centre(column.below, primal_.columns[j] - column.lower);
    if (column.above > 0) column.above = near_centre(column.above, column.upper - primal_.columns[j]);
  }
  linearise();
}

void Barrier::accept_multipliers(const Direction& direction) {
  step_multipliers(direction, direction.longest);
  evaluate(primal_);
  linearise();
}

}  // namespace subdef::nlp

#include "nlp/local/newton_system.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::nlp {
namespace {

/// More makes the factorisation stabler, and the steps of ill-conditioned problems shorter.
constexpr double kPrimalRegularisation = 1e-9, kDualRegularisation = 1e-10;
constexpr double kFirstShift = 1e-4, kLeastShift = 1e-8, kGreatestShift = 1e20;
constexpr int kMostRefinements = 3;

}  // namespace

bool NewtonSystem::analyse(const Program& program) {
  variables_ = program.variables.size();
  size_ = variables_ + program.rows.size();
  cells_ = program.functions.cells();
  for (std::size_t i = 0; i < program.rows.size(); ++i) {
    for (const int variable : program.functions.support(program.rows[i].node))
      cells_.push_back({static_cast<int>(variables_ + i), variable});
  }
  values_.resize(cells_.size());
  norms_.resize(size_);
  shift_ = last_shift_ = 0;
  const bool fits = ldl_.analyse(static_cast<int>(size_), cells_);
  work_ += 200 + 40 * size_ + 8 * (cells_.size() + ldl_.entries());
  return fits;
}

void NewtonSystem::load(Program& program, std::span<const Functions::Operand> lagrangian) {
  program.functions.hessian(lagrangian, values_);
  std::size_t cell = program.functions.cells().size();
  for (const Program::Row& row : program.rows) {
    for (const double slope : program.functions.gradient(row.node)) values_[cell++] = slope;
  }
}

bool NewtonSystem::factor(std::span<const double> diagonal, std::span<const double> typical, double least_shift) {
  diagonal_.assign(diagonal.begin(), diagonal.end());
  regularised_.resize(size_);
  for (std::size_t i = 0; i < size_; ++i) norms_[i] = 1 / typical[i];
  for (std::size_t i = variables_; i < size_; ++i) regularised_[i] = diagonal[i] - kDualRegularisation * typical[i];
  for (shift_ = least_shift; shift_ < kGreatestShift && !stop_.requested();) {
    for (std::size_t j = 0; j < variables_; ++j) {
      diagonal_[j] = diagonal[j] + shift_ * typical[j];
      regularised_[j] = diagonal_[j] + kPrimalRegularisation * typical[j];
    }
    work_ += ldl_.cost() / 2;
    if (ldl_.factor(values_, regularised_, stop_) == static_cast<int>(size_ - variables_)) {
      if (shift_ > least_shift) last_shift_ = shift_;
      return true;
    }
    const double first = last_shift_ == 0 ? kFirstShift : std::max(kLeastShift, last_shift_ / 3);
    shift_ = std::max(first, shift_ * (last_shift_ == 0 ? 30 : 8));
  }
  return false;
}

/// Returns its squared norm.
double NewtonSystem::find_residual(const std::vector<double>& x) {
  residual_.resize(size_);
  for (std::size_t i = 0; i < size_; ++i) residual_[i] = sides_[i] - diagonal_[i] * x[i];
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const auto [i, j] = cells_[cell];
    residual_[i] -= values_[cell] * x[j];
    if (i != j) residual_[j] -= values_[cell] * x[i];
  }
  double norm = 0;
  for (std::size_t i = 0; i < size_; ++i) norm += residual_[i] * residual_[i] * norms_[i];
  work_ += cells_.size() + ldl_.entries() + 3 * size_;
  return norm;
}

void NewtonSystem::solve(std::vector<double>& x) {
  sides_ = x;
  double wanted = 0;
  for (std::size_t i = 0; i < size_; ++i) wanted += 1e-14 * x[i] * x[i] * norms_[i];
  ldl_.solve(x);
  double error = find_residual(x);
  for (int round = 0; round < kMostRefinements && error > wanted; ++round) {
    refined_ = residual_;
    ldl_.solve(refined_);
    for (std::size_t i = 0; i < size_; ++i) refined_[i] += x[i];
    const double before = error;
    error = find_residual(refined_);
    if (error < before) x.swap(refined_);
    if (!(error < 0.25 * before)) break;
  }
}

}  // namespace subdef::nlp

#include "numeric/algebra/sparse_lu.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace subdef::numeric {
namespace {

constexpr std::uint32_t kNone = ~0U;

}  // namespace

void SparseLu::reset(std::span<const double> weights, double cancelled) {
  cancelled_ = cancelled;
  weights_.assign(weights.begin(), weights.end());
  pivots_.clear();
  lower_.clear();
  upper_.clear();
  first_lower_.assign(1, 0);
  first_upper_.assign(1, 0);
  row_of_.assign(weights.size(), kNone);
  work_.assign(weights.size(), 0);
  size_.assign(weights.size(), 0);
  pending_.assign(weights.size() / 64 + 1, 0);
}

inline void SparseLu::accumulate(std::uint32_t column, double value) {
  if (size_[column] == 0) {
    if (value == 0) return;
    touched_.push_back(column);
    if (const std::uint32_t k = row_of_[column]; k != kNone) pending_[k / 64] |= std::uint64_t{1} << (k % 64);
  }
  work_[column] += value;
  size_[column] = std::max(std::fabs(value), size_[column]);
}

/// What is left of a cancellation must not spread, or it would pass for a small entry in its own right.
inline bool SparseLu::is_noise(std::uint32_t column) const {
  return std::fabs(work_[column]) <= 1e-3 * cancelled_ * size_[column];
}

bool SparseLu::add_row(std::span<const Entry> row, double negligible) {
  touched_.clear();
  for (const Entry& entry : row) {
    if (weights_[entry.index] > 0) accumulate(entry.index, entry.value);
  }
  for (std::size_t word = 0; word <= rank() / 64; ++word) {
    while (const std::uint64_t bits = pending_[word]) {
      pending_[word] = bits & (bits - 1);
      const std::uint32_t k = 64 * word + std::countr_zero(bits);
      const double factor = work_[column(k)] / pivots_[k].value;
      if (std::fabs(factor) < 1e-200 || is_noise(column(k))) continue;
      lower_.push_back({k, factor});
      for (const Entry& entry : upper(k)) accumulate(entry.index, -factor * entry.value);
    }
  }

  Entry pivot = {kNone, 0};
  double best = 0;
  for (const std::uint32_t j : touched_) {
    const double merit = std::fabs(work_[j]) * weights_[j];
    if (row_of_[j] != kNone || !(merit > best) || !(std::fabs(work_[j]) > cancelled_ * size_[j] + negligible)) continue;
    best = merit;
    pivot = {j, work_[j]};
  }
  for (const std::uint32_t j : touched_) {
    if (best > 0 && row_of_[j] == kNone && j != pivot.index && !is_noise(j)) upper_.push_back({j, work_[j]});
    work_[j] = size_[j] = 0;
  }
  if (best == 0) {
    lower_.resize(first_lower_.back());
    return false;
  }
  row_of_[pivot.index] = rank();
  pivots_.push_back(pivot);
  first_lower_.push_back(lower_.size());
  first_upper_.push_back(upper_.size());
  return true;
}

void SparseLu::finish() {
  std::size_t kept = 0, at = 0;
  for (std::size_t k = 0; k < rank(); ++k) {
    for (; at < first_upper_[k + 1]; ++at) {
      if (const std::uint32_t row = row_of_[upper_[at].index]; row != kNone) upper_[kept++] = {row, upper_[at].value};
    }
    first_upper_[k + 1] = kept;
  }
  upper_.resize(kept);
}

void SparseLu::solve(std::span<double> x) const {
  for (std::size_t k = 0; k < rank(); ++k) {
    for (const Entry& entry : lower(k)) x[k] -= entry.value * x[entry.index];
  }
  for (std::size_t k = rank(); k-- > 0;) {
    for (const Entry& entry : upper(k)) x[k] -= entry.value * x[entry.index];
    x[k] /= pivots_[k].value;
  }
}

void SparseLu::solve(std::span<Interval> x) const {
  for (std::size_t k = 0; k < rank(); ++k) {
    for (const Entry& entry : lower(k)) x[k] -= entry.value * x[entry.index];
  }
  for (std::size_t k = rank(); k-- > 0;) {
    for (const Entry& entry : upper(k)) x[k] -= entry.value * x[entry.index];
    x[k] = x[k] / pivots_[k].value;
  }
}

Interval SparseLu::defect_times(std::size_t k, std::span<const Term> row, std::span<const Interval> x) {
  defect_.resize(rank());
  touched_.clear();
  const auto add = [&](std::uint32_t index, Interval amount) {
    if (defect_[index] == Interval()) touched_.push_back(index);
    defect_[index] += amount;
  };
  const auto subtract_upper = [&](std::uint32_t index, double factor) {
    add(index, -factor * Interval(pivots_[index].value));
    for (const Entry& entry : upper(index)) add(entry.index, -factor * Interval(entry.value));
  };
  for (const Term& term : row) {
    if (row_of_[term.slot] != kNone) add(row_of_[term.slot], term.coefficient);
  }
  subtract_upper(k, 1);
  for (const Entry& entry : lower(k)) subtract_upper(entry.index, entry.value);
  Interval sum;
  for (const std::uint32_t index : touched_) sum += std::exchange(defect_[index], {}) * x[index];
  return sum;
}

void SparseLu::solve_transposed(std::span<double> x) const {
  // The inverse of a banded matrix decays, and arithmetic on subnormal numbers is very slow.
  constexpr double kNegligible = 1e-200;
  for (std::size_t k = 0; k < rank(); ++k) {
    const double value = x[k] = std::fabs(x[k]) < kNegligible ? 0 : x[k] / pivots_[k].value;
    if (value == 0) continue;
    for (const Entry& entry : upper(k)) x[entry.index] -= entry.value * value;
  }
  for (std::size_t k = rank(); k-- > 0;) {
    const double value = x[k] = std::fabs(x[k]) < kNegligible ? 0 : x[k];
    if (value == 0) continue;
    for (const Entry& entry : lower(k)) x[entry.index] -= entry.value * value;
  }
}

}  // namespace subdef::numeric

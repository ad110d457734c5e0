#pragma once

#include <gmpxx.h>

#include <cmath>
#include <map>
#include <type_traits>
#include <vector>

#include "model/op.hpp"

namespace subdef::verify {

/// Sparse Gaussian elimination, one row at a time, in fractions or in floating point. It picks a regular square system
/// out of any rows: one that depends on earlier ones is refused, and each other takes a variable as its pivot.
template <class Scalar>
class Elimination {
 public:
  using Sparse = std::map<model::VarId, Scalar>;

  /// Returns whether the row was taken. Its pivot is the entry for which `merit(variable, entry)` is greatest.
  template <class Merit>
  bool add(Sparse row, Merit merit) {
    Step step = reduce(row);
    if (row.empty()) return false;
    auto best = row.begin();
    for (auto each = row.begin(); each != row.end(); ++each) {
      if (merit(each->first, each->second) > merit(best->first, best->second)) best = each;
    }
    pivots_.push_back(best->first);
    step.pivot = best->second;
    row.erase(best);
    for (const auto& [variable, value] : row) step.rest.emplace_back(variable, value / step.pivot);
    steps_.push_back(std::move(step));
    place_of_[pivots_.back()] = pivots_.size() - 1;
    return true;
  }

  /// Whether the row is a combination of those that were taken.
  bool spans(Sparse row) const {
    reduce(row);
    return row.empty();
  }

  const std::vector<model::VarId>& pivots() const { return pivots_; }

  /// From a right-hand side for each row that was taken, the value of each pivot while the other variables are zero.
  std::vector<Scalar> solve(std::vector<Scalar> x) const {
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (const auto& [earlier, multiple] : steps_[i].multiples) x[i] -= multiple * x[earlier];
      x[i] /= steps_[i].pivot;
    }
    for (std::size_t i = x.size(); i-- > 0;) {
      for (const auto& [variable, value] : steps_[i].rest) {
        if (const auto later = place_of_.find(variable); later != place_of_.end()) x[i] -= value * x[later->second];
      }
    }
    return x;
  }

 private:
  /// A difference this much smaller than its terms is taken for rounding error.
  static constexpr long double kCancellation = 1e-14L;

  struct Step {
    std::vector<std::pair<std::size_t, Scalar>> multiples;  ///< of the earlier rows that were subtracted
    Scalar pivot = 0;
    std::vector<std::pair<model::VarId, Scalar>> rest;  ///< divided by the pivot
  };

  Step reduce(Sparse& row) const {
    Step step;
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      const auto entry = row.extract(pivots_[i]);
      if (entry.empty()) continue;
      step.multiples.emplace_back(i, entry.mapped());
      for (const auto& [variable, value] : steps_[i].rest) subtract(row, variable, entry.mapped() * value);
    }
    std::erase_if(row, [](const auto& entry) { return entry.second == 0; });
    return step;
  }

  static void subtract(Sparse& row, model::VarId variable, const Scalar& amount) {
    Scalar& entry = row[variable];
    entry -= amount;
    if constexpr (std::is_floating_point_v<Scalar>) {
      if (std::fabs(entry) < kCancellation * std::fabs(amount)) entry = 0;
    }
    if (entry == 0) row.erase(variable);
  }

  std::vector<Step> steps_;
  std::vector<model::VarId> pivots_;
  std::map<model::VarId, std::size_t> place_of_;
};

}  // namespace subdef::verify

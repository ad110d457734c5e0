#pragma once

#include <algorithm>
#include <vector>

#include "search/real/solve.hpp"
#include "support/real_model.hpp"

namespace subdef::search {

using model::Op;
using testing::PlantedModel;
using testing::Real;
using testing::RealModel;

struct RealAnswer : model::Outcome {
  std::vector<model::Solution> solutions;

  std::size_t count(Proof proof) const {
    return std::count_if(solutions.begin(), solutions.end(), [&](const auto& found) { return found.proof == proof; });
  }
  std::size_t isolated() const { return count(Proof::unique) + count(Proof::exact); }

  /// The boxes within `slack` of the point.
  std::size_t holding(const std::vector<double>& point, double slack = 0) const {
    return std::count_if(solutions.begin(), solutions.end(), [&](const model::Solution& found) {
      return std::equal(point.begin(), point.end(), found.reals.begin(),
                        [&](double x, Range range) { return range.lower - slack <= x && x <= range.upper + slack; });
    });
  }
};

/// The budget of boxes turns an endless search into a failed test.
inline RealAnswer solve(const model::Model& model, const Options& options = {},
                        const RealLimits& limits = {{}, 300'000}) {
  RealAnswer answer;
  const model::Stop stop;
  const auto keep = [&](const model::Solution& found) {
    answer.solutions.push_back(found);
    return true;
  };
  static_cast<model::Outcome&>(answer) = solve_reals(model, {options, stop, keep}, limits);
  return answer;
}

inline Options all_solutions(double precision = Options().precision) {
  Options options;
  options.all = true;
  options.precision = precision;
  return options;
}

}  // namespace subdef::search

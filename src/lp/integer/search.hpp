// Presolve and tree search in turn, for one program. The search restarts when the root has fixed many integers
// (Achterberg, "Constraint integer programming").
#pragma once

#include <functional>

#include "lp/integer_presolve.hpp"

namespace subdef::lp {

/// Takes the integral points that a search finds. Costs include the program's constant.
class Solutions {
 public:
  /// Takes whole values for the integers, and an estimate of the best cost with them. Returns a proved lower bound on
  /// that cost. Throws model::Interrupted.
  virtual Fraction offer(const std::vector<Fraction>& values, const Fraction& estimate) = 0;

  Fraction cost = Fraction::infinity();  ///< the best solution costs at most this

 protected:
  ~Solutions() = default;
};

/// Passes on the points of a reformulated program to the solutions of the original.
class SolutionsBack final : public Solutions {
 public:
  SolutionsBack(IntegerWayBack way_back, Solutions& original) : way_back_(std::move(way_back)), original_(original) {
    cost = original.cost;
  }

  Fraction offer(const std::vector<Fraction>& values, const Fraction& estimate) override {
    Fraction bound = original_.offer(way_back_.undo(values), estimate);
    cost = original_.cost;
    return bound;
  }

 private:
  const IntegerWayBack way_back_;
  Solutions& original_;
};

struct SearchSettings {
  const model::Stop* stop = nullptr;
  std::function<double(double cost)> gap = [](double) { return 0.0; };
  std::function<void(std::uint64_t nodes, const Fraction& bound)> on_progress = [](std::uint64_t, const Fraction&) {};
  std::uint64_t most_nodes = UINT64_MAX, most_work = UINT64_MAX;
  /// How many neighbourhood searches it lies within. In one, nothing is proved.
  int nesting = 0;
};

struct SearchResult {
  enum class End {
    complete,  ///< the best solution is within the gap, or there is none
    open,
    interrupted,
    unbounded_relaxation,
    unfit,  ///< for doubles
  };
  End end = End::open;
  Fraction bound = -Fraction::infinity();  ///< no solution that is better than the best costs less
  std::uint64_t work = 0;
  model::Statistics statistics = {};
};

SearchResult search_integers(IntegerProgram problem, Solutions& solutions, const SearchSettings& settings);

inline void add_statistics(model::Statistics& sum, const model::Statistics& more) {
  for (const auto& [name, value] : more) sum[name] += value;
}

}  // namespace subdef::lp

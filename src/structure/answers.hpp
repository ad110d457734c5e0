#pragma once

#include <set>

#include "domain/pieces.hpp"
#include "structure/conditions.hpp"

namespace subdef::structure {

/// Turns the points that a search finds into a run's solutions and outcome. Needs a RoundUp guard.
class Answers {
 public:
  /// A search that cannot repeat a point needs to remember none, unless auxiliaries make points alike.
  Answers(const model::Model& model, const model::Run& run, bool may_repeat = false);

  /// Reports a point that satisfies the constraints, if it is new or better. Returns whether to go on.
  bool offer(std::vector<std::int64_t> point);
  std::uint64_t count() const { return count_; }
  /// The least objective so far, negated if it is maximised.
  std::optional<domain::Wide> best_cost() const { return best_; }
  void show_progress(std::uint64_t nodes) const;

  /// Notes that some condition was too close to call, so that the search proves nothing by ending.
  void doubt() { doubted_ = true; }
  model::Outcome finish(bool exhausted, model::Statistics statistics) const;

 private:
  Range objective_range(bool proved) const;

  const model::Model& model_;
  const model::Run& run_;
  std::optional<Formula> objective_;
  std::optional<domain::Wide> best_;
  std::optional<std::set<std::vector<std::int64_t>>> seen_;
  std::uint64_t count_ = 0;
  bool doubted_ = false;
};

}  // namespace subdef::structure

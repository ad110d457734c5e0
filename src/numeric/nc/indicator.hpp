#pragma once

#include <cstdint>
#include <vector>

#include "numeric/nc/history.hpp"

namespace subdef::numeric::nc {

/// The inconsistency indicator: the part of a history that led to two crossed bounds, as functions of the pinned value.
/// Wherever all its targets hold (the bounds still cross, and every condition is met) there is no solution.
class Indicator {
 public:
  void cut(const History& history, Term crossing);

  /// Whether all targets hold on a range, judged in one step from a point in it.
  bool holds_on(Interval range, double centre);

  /// Contracts the range from below by interval Newton, for at most so many steps. The targets hold below the point
  /// returned, which is infinite if they hold on the whole range. The range's lower bound is finite.
  double lower_limit(Interval range, std::uint64_t steps);

  std::size_t size() const { return jets_.size(); }
  std::uint64_t work() const { return work_; }

 private:
  /// A function at the centre and on the window. The range is empty unless it is defined on all of the window.
  struct Jet {
    Interval point, range, slope;
  };
  struct Step {
    History::Function function;
    std::uint32_t result;
    Term a, b;
    const Curve* curve;
  };
  struct Target {
    Term term;
    bool strict;
    double proved_below;
  };
  /// What one Newton step says of a target in a window.
  struct Finding {
    double first_doubt;  ///< it holds below this; infinite if it holds in the whole window
    double doubt_ends;   ///< where the stretch that starts there seems to end
    bool fails;          ///< it surely fails by then
  };

  Jet jet(Term term) const;
  Jet compute(const Step& step) const;
  void evaluate(Interval window, double centre);
  Finding examine(const Target& target, Interval window, double centre) const;

  std::vector<Jet> jets_;    ///< the argument comes first
  std::vector<Step> steps_;  ///< those that depend on the argument
  std::vector<Target> targets_;
  std::vector<Term> images_;
  std::vector<double> window_ends_;
  std::uint64_t work_ = 0;
};

}  // namespace subdef::numeric::nc

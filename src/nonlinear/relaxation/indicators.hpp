#pragma once
// Perspective cuts: Frangioni and Gentile, "Perspective cuts for a class of convex 0-1 mixed integer programs". Where
// one value of a Boolean holds a curve's argument at a point, a tangent may be lifted by what it lacks there.

#include "nonlinear/relaxation/propagator.hpp"
#include "nonlinear/relaxation/rows.hpp"

namespace subdef::nonlinear {

class Indicators {
 public:
  Indicators() = default;
  /// Finds them by probing, within the propagator's box.
  Indicators(const Formulation& formulation, Propagator& propagator);

  /// The most violated cut for a convex side of a curve. It holds within `box`.
  std::optional<Inequality> cut(const Term& term, Side side, const Box& box, std::span<const double> point) const;

 private:
  struct Switch {
    int boolean;
    bool off_value;
    Interval off_range;
  };
  std::vector<std::vector<Switch>> switches_;  ///< by column
};

}  // namespace subdef::nonlinear

#pragma once
// Cuts for a group of terms as a whole, where its parts are not convex. An interval Hessian proves the group convex on
// a node's box, or tells what multiple of squares makes it so (the alpha-BB method of Adjiman, Dallwig, Floudas and
// Neumaier, "A global optimization method, αBB, for general twice-differentiable constrained NLPs"). Then any tangent
// holds.

#include "nonlinear/relaxation/rows.hpp"

namespace subdef::nonlinear {

/// The entries of one side of a row, or of the costs, that are nonlinear in a few common variables.
class SmoothGroup {
 public:
  static std::vector<SmoothGroup> find_all(const Formulation& formulation);

  /// What each variable's square must be weighted with to make the group convex on the box; all 0 if it is convex.
  /// Gives nothing unless it is twice differentiable throughout.
  std::optional<std::vector<double>> convexifiers(const Box& box) const;
  /// A tangent that holds on the box. `near` begins with a value for each variable of the model.
  std::optional<Inequality> tangent(const Box& box, std::span<const double> weights,
                                    std::span<const double> near) const;

  std::span<const int> variables() const { return variables_; }
  /// In interval operations, for `convexifiers`.
  std::size_t cost() const { return steps_.size() * variables_.size() * variables_.size(); }

 private:
  struct Step {
    int column;
    const Term* term;
    const Row* definition;
  };
  struct Jet;

  SmoothGroup(Entries entries, std::vector<int> variables, std::vector<Step> steps)
      : entries_(std::move(entries)), variables_(std::move(variables)), steps_(std::move(steps)) {}
  static void find_in(const Formulation& formulation, std::span<const Step> by_column, const Entries& entries,
                      double sign, std::vector<SmoothGroup>& groups);
  std::optional<Jet> evaluate(std::span<const Interval> ranges) const;

  Entries entries_;
  std::vector<int> variables_;
  std::vector<Step> steps_;  ///< by increasing column
};

}  // namespace subdef::nonlinear

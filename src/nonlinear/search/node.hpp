#pragma once
// What the parts of the search read from the tree's node in hand.

#include "lp/extension.hpp"
#include "nonlinear/relaxation/rows.hpp"

namespace subdef::nonlinear {

struct Violation {
  const Term* term;
  Side side;
  double amount;
  bool is_convex;  ///< tangents can mend it
};

/// A copy of the node's bounds and point, which outlasts changes to the tree.
class NodeView {
 public:
  explicit NodeView(const Formulation& formulation);

  void load(const lp::Subproblem& node);
  Values values_of(const Term& term) const { return {point[term.w], point[term.x], point[term.y]}; }

  Box box, root;
  std::vector<double> point;  ///< within the box; empty if the relaxation has no optimum
  bool is_integral = true;
  /// Of needed sides, without those that only enter rows which would hold anyway.
  std::vector<Violation> violations;

 private:
  void find_violations();
  void drop_harmless_violations();

  const Formulation& formulation_;
  std::vector<char> always_matters_;       ///< by column: it has a cost or is an operand
  std::vector<const Row*> rows_of_terms_;  ///< the rows with a term's column that does not always matter
  std::vector<double> mended_;
  std::vector<char> matters_;
};

}  // namespace subdef::nonlinear

#pragma once
// Branch and prune: contract a box, and if it is neither refuted nor proved, bisect it. Roots are searched depth first,
// and a paving breadth first.
// Van Hentenryck, McAllester and Kapur, "Solving polynomial systems using a branch and prune approach".

#include "search/real/problem.hpp"

namespace subdef::search::real {

/// For a model without an objective: one solution, every root, or a paving.
model::Outcome find_solutions(Problem& problem);

/// One solution close to the point, or nothing if none can be proved there.
std::optional<model::Outcome> find_solution_near(Problem& problem, const std::vector<double>& point);

/// A box that another search could not refute.
struct SurvivingBox {
  Box box;
  bool regular = false;             ///< the equations have no two roots in it
  std::optional<Proof> proof = {};  ///< with one, it only needs to be listed
};

/// The same within the boxes that `next` gives until it returns false. The outcome speaks of those boxes alone, while
/// proofs respect the declared domains, and a root that lies in several boxes is listed once.
model::Outcome find_solutions_among(Problem& problem, const std::function<bool(SurvivingBox&)>& next);

}  // namespace subdef::search::real

#pragma once

#include <functional>
#include <optional>

#include "lowering/lowering.hpp"
#include "relaxation/relaxation.hpp"
#include "search/discrete/minimize.hpp"

namespace subdef::search {

/// A discrete model lowered into a solver, with its search. One thread and each parallel worker build one alike.
struct DiscreteProblem {
  DiscreteProblem(const model::Model& of, const model::Run& with)
      : model(of), run(with), solver(&run.stop), lowering(model, solver) {}

  /// Lowers the model, and makes a search with the plan that `adapt` makes of the model's. False if it was stopped.
  bool build(const std::function<lowering::Plan(lowering::Plan)>& adapt);
  /// Calls back at one solution, or with an objective at each improving one while the callback returns true.
  /// Without an objective, `complete` says that there is no solution.
  Minimum find_best(const std::function<bool()>& on_solution);
  /// The value of each variable, at a solution.
  void read_solution(std::vector<std::int64_t>& values) const;

  const model::Model& model;
  const model::Run& run;
  kernel::Solver solver;
  lowering::Lowering lowering;
  std::optional<kernel::View> objective;  ///< to minimise
  discrete::Sum parts;                    ///< of the objective
  std::optional<relaxation::Relaxation> relaxation;
  std::optional<Search> search;
};

}  // namespace subdef::search

#pragma once

#include <optional>

#include "mixed/refuter.hpp"
#include "model/evaluate.hpp"
#include "relaxation/relaxation.hpp"
#include "search/discrete/cdcl.hpp"

namespace subdef::mixed {

/// What the searches over a mixed model share: the kernel with the model in it, and boxes read from its state.
struct Workspace {
  Workspace(const model::Model& normal, const model::Run& of_run);

  bool load();
  /// Gives a search the relaxation and the observer.
  void attach(search::Search& search);
  bool is_listing() const { return run.wants_many() && !original.objective; }

  /// The discrete variables' values, with the reals' declared domains.
  model::Solution discrete_part() const;
  /// The same with the reals of a residual problem's solution.
  static model::Solution joined(model::Solution discrete, const Residual& residual, const model::Solution& reals);

  /// A user's filter over reals gives no equations to the numeric solver. While one has a say, the kernel's own box is
  /// split instead, and only a point that the evaluator accepts is proved.
  bool needs_splitting() const;
  model::Solution kernel_box() const;
  std::optional<model::Solution> proved_point();
  /// Nothing if the box is narrow enough.
  std::optional<kernel::Fact> split() const;
  /// All that makes up the kernel's box.
  kernel::Facts box_facts() const;

  /// Adds the statistics, and takes back completeness if the kernel cannot vouch for it.
  void conclude(model::Outcome& outcome, const search::Search& search) const;

  const model::Model& original;
  const model::Run& run;
  const bool is_piecewise;  ///< linear
  model::Model model;
  kernel::Solver solver;
  Theory theory;
  Incumbent incumbent;
  Refuter refuter;
  std::optional<relaxation::Relaxation> relaxation;
  model::Evaluator evaluator;
  std::function<void(bool failed)> on_step;  ///< for Search::on_step
};

}  // namespace subdef::mixed

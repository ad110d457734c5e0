#pragma once
// A real model as its author wrote it, turned into one with the same solutions that intervals can prove: restated,
// brought to units near 1, and rid of the equations that follow from others.

#include <string>
#include <vector>

#include "numeric/local/equation_system.hpp"
#include "presolve/real/redundancy_note.hpp"
#include "presolve/real/restatement.hpp"
#include "presolve/real/scales.hpp"
#include "search/real/solve.hpp"

namespace subdef::search::real {

using presolve::name_rules;

/// Constraints keep their places throughout, and new ones are added at the end.
class Preparation {
 public:
  /// A search with few nodes gets little effort. Throws model::Interrupted.
  Preparation(const model::Model& model, const model::Run& run, const RealLimits& limits);

  const model::Model& model() const { return second_ ? second_->model() : first_.model(); }
  bool is_refuted() const { return first_.is_refuted() || (second_ && second_->is_refuted()); }
  /// Null if the units are the model's own.
  const presolve::Rescaled* units() const { return rescaled_ ? &*rescaled_ : nullptr; }

  /// The equations that were proved to follow from others, and one that was proved to contradict others.
  std::vector<std::size_t> redundant() const;
  std::optional<std::size_t> conflicting() const;
  /// What the user should know about dependent equations, given how the search ended.
  std::vector<std::string> notes(Status status) const;

 private:
  using Circuit = numeric::EquationSystem::Circuit;

  presolve::Restatement first_;
  std::optional<presolve::Rescaled> rescaled_;
  std::optional<presolve::Restatement> second_;  ///< in the new units
  std::vector<Circuit> unproved_;                ///< with the places of constraints
};

}  // namespace subdef::search::real

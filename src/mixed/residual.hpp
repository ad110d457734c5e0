#pragma once

#include <vector>

#include "mixed/theory.hpp"

namespace subdef::mixed {

/// One thing that the search has settled and that a real problem may rest on: a true atom, or an operand's bounds.
struct Premise {
  bool is_atom;
  std::uint32_t index;  ///< in Theory::comparisons, or an ExprId
  kernel::Time since;

  friend bool operator==(const Premise&, const Premise&) = default;
};

/// The purely real problem that the search's present state leaves. It starts from the declared domains, so it depends
/// on `facts` alone. An operand that is not fixed becomes a real variable, which makes it a relaxation.
struct Residual {
  model::Model model;
  std::vector<std::pair<model::VarId, model::VarId>> variables;  ///< the mixed model's, and its own
  std::vector<Premise> premises;
  std::vector<std::pair<Premise, model::ExprId>> conditions;  ///< what each premise that is an atom became
  kernel::Facts facts;
};

/// With `whole`, it also has the declared reals that no true atom mentions. It does without the `dropped` premises.
Residual residual_of(const Theory& theory, const kernel::Store& store, bool whole,
                     const std::vector<Premise>& dropped = {}, bool with_objective = true);

}  // namespace subdef::mixed

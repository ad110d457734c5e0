#pragma once
// Parts of a model that share no variable are solved apart, so their costs add instead of multiplying.

#include <optional>
#include <vector>

#include "search/real/solve.hpp"

namespace subdef::search::real {

struct Block {
  /// A part of the objective, which is their sum.
  struct Term {
    model::ExprId expr;
    std::vector<model::ExprId> factors;  ///< constants
    bool negated = false;
  };

  std::vector<model::VarId> variables;
  std::vector<model::ExprId> conditions;
  std::vector<Term> terms;
  std::size_t equations = 0;

  void absorb(const Block& other);
  /// Writes a solution of the block into one of the whole model.
  void place(const model::Solution& part, model::Solution& whole) const;
};

/// The model has a variable. Smaller blocks come first.
std::vector<Block> find_blocks(const model::Model& model);

/// The block as a model of its own, with the variables in the block's order.
model::Model extract(const model::Model& whole, const Block& block);

/// Adds the part's statistics and its new notes.
void accumulate(model::Outcome& total, const model::Outcome& part);

/// The outcome once one block has no solution.
model::Outcome refuted(model::Outcome total);

using Solver = model::Outcome (*)(const model::Model&, const model::Run&, const RealLimits&);

/// These give nothing if the model does not fall apart.
std::optional<model::Outcome> solve_by_blocks(const model::Model& model, const model::Run& run,
                                              const RealLimits& limits, Solver solve);
std::optional<model::Outcome> optimise_by_blocks(const model::Model& model, const model::Run& run,
                                                 const RealLimits& limits, Solver solve);

}  // namespace subdef::search::real

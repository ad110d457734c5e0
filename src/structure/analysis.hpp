#pragma once

#include <string>

#include "model/model.hpp"
#include "structure/graph/orders.hpp"

namespace subdef::structure {

/// A model's constraints as sets of variables. Conjunctions are taken apart; variables with one value are left out, and
/// so is the objective.
struct Hypergraph {
  explicit Hypergraph(const model::Model& model, const model::Stop& stop);

  /// Throws InputError if it is too large.
  Graph primal() const;

  std::vector<std::string> names;  ///< by vertex
  std::vector<Vertices> scopes;
  std::vector<model::Origin> origins;  ///< by scope
};

/// These take the decomposition along a maximum cardinality order.
bool is_chordal(const Graph& graph, const TreeDecomposition& tree);
/// A hypergraph has a join tree exactly when its primal graph is chordal and each maximal clique is a scope.
/// (C. Beeri, R. Fagin, D. Maier and M. Yannakakis, "On the desirability of acyclic database schemes".)
bool is_acyclic(const std::vector<Vertices>& scopes, const Graph& graph, const TreeDecomposition& tree);

}  // namespace subdef::structure

// Eliminating a vertex joins all its neighbours. The most neighbours that any vertex has at its turn is the order's
// induced width, and the cost of solving along the order is exponential in that alone.
// (R. Dechter and J. Pearl, "Tree clustering for constraint networks".)
#pragma once

#include "model/run.hpp"
#include "structure/graph/graph.hpp"

namespace subdef::structure {

// What takes a stop throws model::Interrupted.

/// Always eliminates the vertex that adds the fewest edges, but all that are marked `first` before the others.
/// Nothing if the width passes `most_width`.
std::optional<Vertices> min_fill_order(Graph graph, const model::Stop& stop, std::size_t most_width = ~std::size_t{0},
                                       const std::vector<bool>& first = {});

/// Adds no edge exactly when the graph is chordal. (R. Tarjan and M. Yannakakis, "Simple linear-time algorithms to test
/// chordality of graphs, test acyclicity of hypergraphs, and selectively reduce acyclic hypergraphs".)
Vertices max_cardinality_order(const Graph& graph, const model::Stop& stop);

/// A path order that keeps few of the vertices so far adjacent to those still to come.
Vertices narrow_front_order(const Graph& graph, const model::Stop& stop);

/// One bag for each vertex: the vertex and its separator, which is its neighbours at its turn.
struct TreeDecomposition {
  static constexpr Vertex kRoot = ~0U;

  Vertices order;
  std::vector<Vertices> separators;  ///< by vertex
  Vertices parent;                   ///< by vertex: the first of its separator to be eliminated

  std::size_t width() const;
  /// Of each bag, whether no other contains it.
  std::vector<bool> maximal_bags() const;
};

/// Vertices that the order leaves out are deleted. Nothing if the width passes `most_width`.
std::optional<TreeDecomposition> decompose_along(const Graph& graph, Vertices order, const model::Stop& stop,
                                                 std::size_t most_width = ~std::size_t{0});

}  // namespace subdef::structure

#pragma once

#include <gmpxx.h>

#include "structure/tables/table_form.hpp"

namespace subdef::structure {

/// All solutions as the paths through a layered graph, which numbers them. Solutions that differ only in auxiliaries
/// count as one, unless there is an objective.
class SolutionGraph {
 public:
  /// Nothing if it would take more room than `budget` table entries. Throws model::Interrupted.
  static std::optional<SolutionGraph> invade(TableForm& form, double budget, const model::Stop& stop);

  const mpz_class& count() const { return layers_.front().paths.front(); }
  /// For 0 <= number < count.
  Assignment solution(mpz_class number) const;
  model::Statistics statistics() const { return {{"front", front_}, {"edges", edges_}}; }

 private:
  struct Edge {
    std::uint32_t value, target;
  };
  /// Its nodes are the tuples of the front before its variable is assigned.
  struct Layer {
    Vertex variable = 0;
    std::vector<std::size_t> first_edge{0};
    std::vector<Edge> edges;
    std::vector<mpz_class> paths;  // from each node to the end
  };

  void count_paths(const TableForm& form);

  std::vector<Layer> layers_;
  std::size_t front_ = 0, nodes_ = 0, edges_ = 0;
};

}  // namespace subdef::structure

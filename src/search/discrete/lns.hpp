#pragma once
// Adaptive large neighbourhood search (LNS). Keeping most of a good solution leaves a problem small enough to solve,
// which often holds a better one. Each shape of neighbourhood grows when it is refuted and shrinks when it is too hard.
// A model may name neighbourhoods of its own. Fixed search uses only those, and free search every second time.
// Shaw, "Using constraint programming and local search methods to solve vehicle routing problems";
// Perron, Shaw and Furnon, "Propagation guided large neighborhood search".

#include <vector>

#include "search/discrete/cdcl.hpp"
#include "search/discrete/random.hpp"
#include "search/discrete/route_neighbourhood.hpp"

namespace subdef::search {

/// Looks for better solutions near the best one, on the same solver and under assumptions.
class Lns {
 public:
  Lns(Search& search, kernel::View objective, std::uint64_t seed);

  bool empty() const { return unknowns_.size() < kFewestUnknowns && search_.plan().neighbourhoods.empty(); }
  std::uint64_t explored() const { return explored_; }
  /// Searches one neighbourhood. `refuted` speaks of that alone.
  Answer explore();

 private:
  static constexpr std::size_t kFewestUnknowns = 4;  ///< with fewer, a neighbourhood is no easier than the whole

  enum Shape { scattered, consecutive, similar_values, connected, kShapes };

  Answer explore_asked();
  Answer explore_shape();
  Answer explore_route();
  Answer search_adapting(std::vector<Unknown> kept, double& share);
  Answer search_keeping(std::vector<Unknown> kept, std::uint64_t max_conflicts);
  std::vector<bool> choose_free(Shape shape, std::size_t count);
  void free_connected(std::vector<bool>& is_free, std::size_t count);
  bool assume(Unknown unknown);

  Search& search_;
  kernel::Solver& solver_;
  Random random_;
  std::vector<Unknown> unknowns_;
  kernel::Facts assumptions_;
  std::uint64_t explored_ = 0;
  double free_share_[kShapes] = {0.2, 0.2, 0.2, 0.2};
  std::vector<RouteNeighbourhood> routes_;
  double route_share_ = 0.2;
  int route_percent_ = 70;  ///< of the neighbourhoods; it moves toward the kind that finds solutions
};

}  // namespace subdef::search

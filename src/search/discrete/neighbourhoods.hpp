#pragma once

#include <vector>

#include "search/discrete/random.hpp"
#include "search/discrete/search.hpp"

namespace subdef::search {

/// Looks for better solutions near the best one, on the same solver and under assumptions.
class Neighbourhoods {
 public:
  Neighbourhoods(Search& search, kernel::View objective, std::uint64_t seed);

  bool empty() const { return unknowns_.size() < 4; }
  /// Searches one neighbourhood. `refuted` speaks of that alone.
  Answer explore();

 private:
  enum Shape { scattered, consecutive, similar_values, connected, kShapes };

  std::vector<bool> choose_free(Shape shape, std::size_t count);
  void free_connected(std::vector<bool>& is_free, std::size_t count);
  bool assume(Unknown unknown);

  Search& search_;
  kernel::Solver& solver_;
  Random random_;
  std::vector<Unknown> unknowns_;
  kernel::Facts assumptions_;
  double free_share_[kShapes] = {0.2, 0.2, 0.2, 0.2};
};

}  // namespace subdef::search

#pragma once

#include <vector>

#include "discrete/arithmetic/arithmetic.hpp"
#include "search/discrete/search.hpp"

namespace subdef::search {

/// Raises the lower bound of an objective that is a sum.
class Cores {
 public:
  /// The sum equals the objective in every solution.
  Cores(Search& search, kernel::View objective, discrete::Sum sum);

  bool empty() const { return parts_.empty(); }
  /// Looks for one core. `refuted` means that it has found one.
  Answer step();
  /// Gives the solver the objective's present form, in which the cores' cost no longer hides.
  void publish();

 private:
  struct Part {
    std::int64_t weight;
    Unknown unknown;
  };

  kernel::Fact at_lowest(Unknown unknown) const;
  bool lower_threshold();
  Answer shrink(std::vector<std::size_t>& core);
  void merge(const std::vector<std::size_t>& core);

  Search& search_;
  kernel::Solver& solver_;
  discrete::Arithmetic arithmetic_;
  kernel::View objective_;
  std::vector<Part> parts_;
  kernel::Wide constant_ = 0;
  std::int64_t threshold_ = kernel::kMaxInt;  ///< lighter parts are left free for now
  std::size_t merges_ = 0, published_merges_ = 0;
};

}  // namespace subdef::search

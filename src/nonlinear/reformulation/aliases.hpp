#pragma once
// Where equations in two variables tie factors of products together, one factor stands for all of them. Then more
// products are shared, or are squares. A factor that is as good as fixed becomes a number.

#include <unordered_map>

#include "nonlinear/reformulation/draft.hpp"

namespace subdef::nonlinear {

class Aliases {
 public:
  Aliases() = default;
  /// Takes sums of two variables that lie within the tolerance of 0, and a flag for each variable. What a tolerance
  /// leaves open goes into a residual column.
  Aliases(Draft& draft, const std::vector<Sum>& equations, double tolerance, const std::vector<char>& is_factor);

  bool is_empty() const { return by_column_.empty(); }
  /// An equal sum.
  Sum applied_to(const Sum& sum) const;

 private:
  /// The variable lies within `error` of `sum`.
  struct Tie {
    int column;
    Sum sum;
    Interval error;
  };

  void add(Draft& draft, const Tie& tie);

  std::unordered_map<int, Sum> by_column_;
};

}  // namespace subdef::nonlinear

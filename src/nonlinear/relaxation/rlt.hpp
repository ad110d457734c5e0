#pragma once
// Cuts of the reformulation-linearisation technique (Sherali and Adams): a row times the distance of a column from one
// of its bounds. A product that has no column is estimated, as in Bestuzheva, Gleixner and Achterberg, "Efficient
// separation of RLT cuts for implicit and explicit bilinear products".

#include "nonlinear/relaxation/rows.hpp"

namespace subdef::nonlinear {

class Rlt {
 public:
  explicit Rlt(const Formulation& formulation);

  /// Adds violated cuts, which hold within the box.
  void separate(const Box& box, std::span<const double> point, std::vector<Inequality>& cuts) const;
  bool is_empty() const { return pairs_.empty(); }

 private:
  struct Pair {
    int row, factor;
    std::vector<int> products;  ///< for each entry of the row; -1 if there is none
  };
  /// `row_sign * (row - side) >= 0` times `factor_sign * (factor - bound) >= 0`
  struct Choice {
    double row_sign, side, factor_sign, bound;
  };

  template <class Number, class Add>
  std::optional<Number> multiply(const Pair& pair, Choice choice, const Box& box, std::span<const double> point,
                                 Add add) const;

  const Formulation& formulation_;
  std::vector<Pair> pairs_;
};

}  // namespace subdef::nonlinear

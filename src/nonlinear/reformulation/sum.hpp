#pragma once

#include <vector>

#include "lp/sparse.hpp"
#include "nonlinear/terms/curve.hpp"

namespace subdef::nonlinear {

/// An exact linear expression over columns. Its entries are nonzero, and by increasing column.
struct Sum {
  static Sum of(int column, const Fraction& coefficient = 1) { return Sum{{{column, 1}}} * coefficient; }
  static Sum number(Fraction value) { return {{}, std::move(value)}; }

  bool is_number() const { return entries.empty(); }
  /// A multiple of one column.
  bool is_single() const { return entries.size() == 1 && constant.is_zero(); }
  Fraction coefficient_of(int column) const;

  /// Appends, and leaves the entries to `tidy`.
  void append(const Sum& other, const Fraction& factor = 1);
  Sum& tidy();

  friend Sum operator*(Sum sum, const Fraction& factor);
  friend Sum operator+(Sum sum, const Sum& other) {
    sum.append(other);
    return std::move(sum.tidy());
  }
  friend Sum operator-(Sum sum, const Sum& other) {
    sum.append(other, -1);
    return std::move(sum.tidy());
  }

  std::vector<lp::Entry<Fraction>> entries;
  Fraction constant = {};
};

}  // namespace subdef::nonlinear
